/*   cluster the stream  ->  sort the lists into that order  ->  cut it into parts that fit
 *                                                                  |
 *          |  part 1  |   part 2   |  part 3  |  ...     embed each on its inner arcs
 *
 * Arcs that leave a part are long wherever their ends go within it, so they are left out. */
#include "embed/parts/parts.h"

#include "common/bits.h"
#include "common/permutation.h"
#include "common/sort.h"
#include "embed/parts/clusters.h"
#include "source/transform.h"

enum {
    THREAD_BYTES = 2 << 20, /* what an embedder holds for each thread */
    THREADS_SHARE = 16,     /* of the spare memory, for the threads beyond two */
    /* Much of an embedder's work is serial, so two parts go at once, and each gets half. */
    PARTS_AT_ONCE = 2,
    BYTES_PER_NODE = 5, /* the order and its heights */
};

uint64_t hf_embedding_bytes(hf_appetite appetite, uint64_t nodes, uint64_t arcs, bool symmetric) {
    return nodes * (appetite.per_node + sizeof(uint64_t)) +
           arcs * (appetite.per_item * (symmetric ? 1 : 2) + sizeof(uint32_t));
}

unsigned hf_embedding_threads(const hf_allowance *allowance, uint64_t arrays) {
    return (unsigned)hf_min(allowance->threads,
                            2 + hf_spare(allowance, arrays) / THREADS_SHARE / THREAD_BYTES);
}

uint64_t hf_embedding_room(const hf_allowance *allowance, uint64_t arrays) {
    return hf_spare(allowance, arrays + 2 * (uint64_t)THREAD_BYTES) / THREADS_SHARE *
           (THREADS_SHARE - 1);
}

uint64_t hf_memory_to_embed(uint64_t bytes) {
    return hf_memory_for((bytes / (THREADS_SHARE - 1) + 1) * THREADS_SHARE +
                         2 * (uint64_t)THREAD_BYTES);
}

typedef struct part {
    uint32_t first, end;
    uint64_t arcs; /* within it */
} part;

typedef struct partition {
    hf_embedder *embed;
    hf_appetite appetite;
    hf_embed_request request; /* for each part */
    const hf_allowance *allowance;
    hf_clustering clusters;
    hf_store store; /* the lists in the clusters' order */
    hf_list_source lists;
    uint64_t room; /* for one part */
    part *parts;
    size_t count, capacity;
} partition;

/* The items of a list that lie in [first, end). */
static hf_list within(hf_list list, uint32_t first, uint64_t end) {
    size_t low = 0, high = list.count;
    for (size_t above = high; low < above;) {
        size_t middle = low + (above - low) / 2;
        if (list.items[middle] < first)
            low = middle + 1;
        else
            above = middle;
    }
    for (high = low; high < list.count && list.items[high] < end;) high++;
    return (hf_list){list.items + low, high - low};
}

/* Grows the part until it is full, and then goes back to the highest seam of its last third.
 * `incoming` counts the arcs from the part so far to each of the next `most` nodes. */
static hf_status grow_part(const partition *job, hf_list_reader *reader, uint32_t *incoming,
                           uint32_t most, part *best, hf_error *error) {
    uint32_t first = best->first;
    uint64_t arcs = 0;
    unsigned highest = 0;
    for (uint32_t p = first; p - first < most; p++) {
        hf_list list;
        HF_TRY(hf_read_list(reader, p, &list, error));
        list = within(list, first, (uint64_t)first + most);
        for (size_t i = 0; i < list.count; i++) incoming[hf_max(list.items[i], p) - first]++;
        arcs += incoming[p - first];
        uint64_t bytes =
            hf_embedding_bytes(job->appetite, p + 1 - first, arcs, job->lists.symmetric);
        if (bytes > job->room && p > first) break;
        unsigned height = p + 1 < job->lists.nodes ? job->clusters.heights[p + 1] : UINT8_MAX;
        if (height < highest) continue;
        if (bytes >= job->room / 3 * 2) highest = height;
        *best = (part){first, p + 1, arcs};
    }
    return HF_OK;
}

static hf_status find_part(partition *job, hf_list_reader *reader, uint32_t first,
                           hf_error *error) {
    if (!HF_RESERVE(job->parts, job->capacity, job->count + 1)) return HF_FAIL_MEMORY(error);
    uint64_t fitting = job->room / hf_embedding_bytes(job->appetite, 1, 0, true) + 1;
    uint32_t most = (uint32_t)hf_min(fitting, job->lists.nodes - first);
    uint32_t *incoming = hf_zeros(most, sizeof *incoming);
    if (!incoming) return HF_FAIL_MEMORY(error);
    part *found = &job->parts[job->count++];
    *found = (part){.first = first};
    hf_status status = grow_part(job, reader, incoming, most, found, error);
    free(incoming);
    return status;
}

static hf_status find_parts(partition *job, hf_error *error) {
    hf_list_reader reader = {.lists = &job->lists};
    hf_status status = HF_OK;
    for (uint32_t first = 0; first < job->lists.nodes && status == HF_OK;) {
        hf_progress(job->allowance->observer, "cutting into parts", first, job->lists.nodes);
        status = find_part(job, &reader, first, error);
        if (status == HF_OK) first = job->parts[job->count - 1].end;
    }
    hf_list_reader_free(&reader);
    return status;
}

/* Numbers the part's nodes by their ids, since an embedder may profit from that order. Leaves them
 * so in the clusters' order, and `locals` by their old position. */
static void number_by_id(uint32_t *nodes, uint32_t count, uint32_t *locals, uint32_t *spare) {
    memcpy(locals, nodes, count * sizeof *nodes);
    hf_sort32(nodes, spare, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t low = 0;
        for (uint32_t left = count; left > 1; left -= left / 2)
            low += nodes[low + left / 2] <= locals[i] ? left / 2 : 0;
        locals[i] = low;
    }
}

static hf_status read_inner_arcs(hf_list_reader *reader, part span, const uint32_t *locals,
                                 uint32_t *spare, hf_adjacency *inner, hf_error *error) {
    hf_list list;
    for (uint32_t p = span.first; p < span.end; p++) {
        HF_TRY(hf_read_list(reader, p, &list, error));
        inner->offsets[locals[p - span.first] + 1] = within(list, span.first, span.end).count;
    }
    for (uint32_t v = 0; v < inner->nodes; v++) inner->offsets[v + 1] += inner->offsets[v];
    for (uint32_t p = span.first; p < span.end; p++) {
        HF_TRY(hf_read_list(reader, p, &list, error));
        list = within(list, span.first, span.end);
        uint32_t *targets = inner->targets + inner->offsets[locals[p - span.first]];
        for (size_t i = 0; i < list.count; i++) targets[i] = locals[list.items[i] - span.first];
        hf_sort32(targets, spare, list.count);
    }
    return HF_OK;
}

static hf_status load_part(const partition *job, part span, hf_store *inner, hf_error *error) {
    uint32_t count = span.end - span.first, *locals = hf_array(count, 2 * sizeof *locals);
    if (!locals) return HF_FAIL_MEMORY(error);
    number_by_id(job->clusters.order + span.first, count, locals, locals + count);
    *inner = (hf_store){.arcs = span.arcs, .symmetric = job->lists.symmetric};
    hf_list_reader reader = {.lists = &job->lists};
    hf_status status = hf_adjacency_init(&inner->plain, count, span.arcs, error);
    if (status == HF_OK)
        status = read_inner_arcs(&reader, span, locals, locals + count, &inner->plain, error);
    free(locals);
    hf_list_reader_free(&reader);
    return status;
}

static hf_status embed_part(void *context, size_t task, unsigned worker, hf_error *error) {
    const partition *job = context;
    part span = job->parts[task];
    if (!worker)
        HF_TRY(hf_checkpoint(job->allowance->observer, "embedding", span.first, job->lists.nodes,
                             error));
    uint32_t count = span.end - span.first, *nodes = job->clusters.order + span.first;
    hf_input inner = {0};
    hf_embedded result = {.order = hf_array(count, sizeof *result.order)};
    hf_status status =
        result.order ? load_part(job, span, &inner.store, error) : HF_FAIL_MEMORY(error);
    hf_embed_request request = job->request;
    request.share = (double)(span.arcs + count) / (double)(job->lists.arcs + job->lists.nodes);
    if (status == HF_OK) status = job->embed(&inner, &request, &result, error);
    if (status == HF_OK) {
        for (uint32_t p = 0; p < count; p++) result.order[p] = nodes[result.order[p]];
        memcpy(nodes, result.order, count * sizeof *nodes);
    }
    hf_embedded_free(&result);
    hf_store_free(&inner.store);
    hf_return_memory(job->allowance);
    return status;
}

static void tell_of_parts(const partition *job) {
    uint64_t inner = 0;
    for (size_t i = 0; i < job->count; i++) inner += job->parts[i].arcs;
    hf_notice(job->allowance->observer,
              "embedded in %zu parts, which hold %.0f%% of the arcs, to stay within --memory %s",
              job->count, 100 * (double)inner / (double)hf_max(job->lists.arcs, 1),
              hf_show_size(job->allowance->memory).text);
}

static hf_status embed_parts(partition *job, const hf_list_source *lists, hf_error *error) {
    const hf_allowance *allowance = job->allowance;
    uint64_t arrays = (uint64_t)BYTES_PER_NODE * lists->nodes;
    job->room = hf_embedding_room(allowance, arrays) / PARTS_AT_ONCE;
    HF_TRY(hf_cluster(lists, allowance, &job->clusters, error));
    HF_TRY(hf_reorder(lists, job->clusters.order, arrays, allowance, &job->store, error));
    job->lists = hf_store_source(&job->store);
    HF_TRY(find_parts(job, error));
    unsigned threads = hf_embedding_threads(allowance, arrays);
    unsigned at_once = (unsigned)hf_min(threads, PARTS_AT_ONCE);
    job->request.threads = threads / at_once;
    HF_TRY(hf_parallel(at_once, job->count, embed_part, job, error));
    tell_of_parts(job);
    return HF_OK;
}

hf_status hf_embed_in_parts(const hf_list_source *lists, hf_embedder *embed, hf_appetite appetite,
                            const hf_embed_request *request, const hf_allowance *allowance,
                            uint32_t **order, hf_error *error) {
    partition job = {embed, appetite, {.seed = request->seed}, .allowance = allowance};
    hf_status status = embed_parts(&job, lists, error);
    free(job.parts);
    hf_store_free(&job.store);
    free(job.clusters.heights);
    *order = job.clusters.order;
    return status;
}
