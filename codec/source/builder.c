#include "source/builder.h"

#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "source/id_text.h"

enum { BATCH = 1024, HANDLES_IN_SPARE = 8 };

hf_status hf_builder_new(hf_builder **builder, hf_error *error) {
    *builder = hf_zeros(1, sizeof **builder);
    return *builder ? HF_OK : HF_FAIL_MEMORY(error);
}

hf_status hf_builder_set_workspace(hf_builder *builder, const hf_workspace *workspace,
                                   hf_error *error) {
    if (builder->allowance.memory || builder->intake)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "set a builder's workspace before adding to it");
    HF_TRY(hf_workspace_check(workspace, error));
    builder->workspace = *workspace;
    return HF_OK;
}

void hf_builder_clear(hf_builder *builder) {
    for (int item = 0; item < HF_ITEM_KINDS; item++) hf_spool_free(&builder->handles[item]);
    hf_id_set_free(&builder->ids);
    free(builder->too_many);
    hf_spool_free(&builder->rows);
    if (builder->owns_intake) hf_intake_free(builder->intake);
    *builder =
        (hf_builder){builder->workspace, builder->observer,
                     builder->owns_intake ? NULL : builder->intake, .interim = builder->interim};
}

void hf_builder_free(hf_builder *builder) {
    if (builder) hf_builder_clear(builder);
    free(builder);
}

/* ---- Staying within the memory ---- */

hf_status hf_builder_ready(hf_builder *builder, hf_error *error) {
    if (builder->failure != HF_OK)
        return HF_FAIL(error, builder->failure, "an earlier addition to this builder failed");
    if (builder->allowance.memory) return HF_OK;
    builder->allowance = hf_allowance_of(&builder->workspace, 1, builder->observer);
    builder->allowance.ample = true;
    builder->rows = hf_spool_for_rows(&builder->allowance);
    return HF_OK;
}

uint64_t hf_builder_handle_bytes(const hf_builder *builder) {
    uint64_t bytes = 0;
    for (int item = 0; item < HF_ITEM_KINDS; item++)
        bytes += hf_spool_size(&builder->handles[item]);
    return bytes;
}

uint64_t hf_builder_most_arcs(const hf_builder *builder) {
    uint64_t arcs = hf_spool_size(&builder->handles[HF_ITEM_ARC]) / (2 * sizeof(uint32_t));
    uint64_t edges = hf_spool_size(&builder->handles[HF_ITEM_EDGE]) / (2 * sizeof(uint32_t));
    return (builder->undirected ? 2 * arcs : arcs + builder->edge_rows) + 2 * edges;
}

static hf_status evict_handles(hf_builder *builder, hf_error *error) {
    builder->allowance.ample = false;
    for (int item = 0; item < HF_ITEM_KINDS; item++)
        HF_TRY(hf_spool_evict(&builder->handles[item], &builder->allowance, error));
    HF_TRY(hf_spool_evict(&builder->rows, &builder->allowance, error));
    hf_return_memory(&builder->allowance);
    return HF_OK;
}

hf_status hf_builder_plan(hf_builder *builder, uint64_t nodes, uint64_t name_bytes,
                          hf_error *error) {
    HF_TRY(hf_allowance_plan(&builder->allowance, nodes, hf_builder_most_arcs(builder),
                             hf_max(name_bytes, builder->label_bytes) +
                                 hf_intake_bytes(builder->intake) + builder->other_bytes,
                             error));
    return builder->allowance.ample ? HF_OK : evict_handles(builder, error);
}

/* After each batch. */
static hf_status mind_memory(hf_builder *builder, hf_error *error) {
    hf_allowance *allowance = &builder->allowance;
    uint64_t least = hf_least_memory(builder->ids.count, hf_id_set_name_bytes(&builder->ids));
    if (builder->hashed && !hf_allowance_stretch(allowance, least)) {
        builder->too_little = least;
        builder->too_many = hf_id_estimate_new(&builder->ids);
        hf_id_set_free(&builder->ids);
        return builder->too_many ? HF_OK : HF_FAIL_MEMORY(error);
    }
    uint64_t labels = hf_intake_bytes(builder->intake);
    least += labels;
    if (labels && !hf_allowance_stretch(allowance, least))
        return HF_FAIL(error, HF_LIMIT,
                       "%s of memory is too little for the labels on the arcs, which each take %d "
                       "bytes and their text: raise --memory, or leave that column out",
                       hf_show_size(allowance->most).text, HF_BYTES_PER_NODE);
    if (!allowance->ample) return HF_OK;
    uint64_t spare = hf_spare(allowance, least - hf_least_memory(0, 0));
    return hf_builder_handle_bytes(builder) <= spare / HANDLES_IN_SPARE
               ? HF_OK
               : evict_handles(builder, error);
}

/* ---- Adding ---- */

static hf_status append_handles(hf_builder *builder, hf_item item, const uint32_t *handles,
                                size_t count, hf_error *error) {
    HF_TRY(hf_spool_write(&builder->handles[item], handles, count * sizeof *handles, error));
    return mind_memory(builder, error);
}

/* Up to BATCH of them. Unless the builder hashes, they have 32 bits. */
static hf_status append_integers(hf_builder *builder, hf_item item, const uint64_t *ids,
                                 size_t count, hf_error *error) {
    uint32_t handles[BATCH], largest = builder->largest;
    if (builder->too_many) {
        for (size_t i = 0; i < count; i++) hf_id_estimate_add_integer(builder->too_many, ids[i]);
        return HF_OK;
    }
    if (builder->hashed) {
        HF_TRY(hf_id_set_add_integers(&builder->ids, ids, count, handles, error));
    } else {
        for (size_t i = 0; i < count; i++) {
            handles[i] = (uint32_t)ids[i];
            largest = handles[i] > largest ? handles[i] : largest;
        }
        builder->largest = largest;
    }
    return append_handles(builder, item, handles, count, error);
}

static hf_status add_again(hf_builder *builder, hf_item item, const hf_spool *old,
                           hf_error *error) {
    uint32_t handles[BATCH];
    uint64_t ids[BATCH];
    for (uint64_t at = 0; at < hf_spool_size(old); at += sizeof handles) {
        size_t count = hf_min(sizeof handles, hf_spool_size(old) - at) / sizeof *handles;
        HF_TRY(hf_spool_read(old, at, handles, count * sizeof *handles, error));
        for (size_t i = 0; i < count; i++) ids[i] = handles[i];
        HF_TRY(append_integers(builder, item, ids, count, error));
    }
    return HF_OK;
}

hf_status hf_builder_hash(hf_builder *builder, hf_error *error) {
    if (builder->hashed) return HF_OK;
    builder->hashed = true;
    for (hf_item item = 0; item < HF_ITEM_KINDS; item++) {
        hf_spool old = builder->handles[item];
        builder->handles[item] = hf_spool_within(&builder->allowance);
        hf_status status = add_again(builder, item, &old, error);
        hf_spool_free(&old);
        HF_TRY(status);
    }
    return HF_OK;
}

/* Gives each of these arcs or edges its row, and says which spool their handles go to. */
static hf_status add_rows(hf_builder *builder, hf_item *item, size_t ids, hf_error *error) {
    size_t width = hf_raw_width(builder->intake);
    if (!width || *item == HF_ITEM_NODE) return HF_OK;
    for (size_t i = 0; i < ids / 2; i++) {
        uint64_t raw[HF_MAX_ROW];
        HF_TRY(hf_intake_take(builder->intake, *item == HF_ITEM_EDGE, raw, error));
        HF_TRY(hf_spool_write(&builder->rows, raw, width * sizeof *raw, error));
        builder->edge_rows += *item == HF_ITEM_EDGE;
    }
    *item = HF_ITEM_ARC;
    return HF_OK;
}

static hf_status add_integers(hf_builder *builder, hf_item item, const uint64_t *ids, size_t count,
                              hf_error *error) {
    uint64_t all = 0;
    HF_TRY(add_rows(builder, &item, count, error));
    for (size_t i = 0; i < count; i++) all |= ids[i];
    if (all > UINT32_MAX) HF_TRY(hf_builder_hash(builder, error));
    for (size_t first = 0; first < count; first += BATCH)
        HF_TRY(append_integers(builder, item, ids + first, hf_min(BATCH, count - first), error));
    return HF_OK;
}

static hf_status add_names(hf_builder *builder, hf_item item, const hf_word *ids, size_t count,
                           hf_error *error) {
    uint32_t handles[HF_NAME_BATCH];
    HF_TRY(add_rows(builder, &item, count, error));
    HF_TRY(hf_builder_hash(builder, error));
    if (builder->too_many) {
        for (size_t i = 0; i < count; i++) hf_id_estimate_add_name(builder->too_many, ids[i]);
        return HF_OK;
    }
    HF_TRY(hf_id_set_add_names(&builder->ids, ids, count, handles, error));
    return append_handles(builder, item, handles, count, error);
}

hf_status hf_builder_add_integers(hf_builder *builder, hf_item item, const uint64_t *ids,
                                  size_t count, hf_error *error) {
    HF_TRY(hf_builder_ready(builder, error));
    return builder->failure = add_integers(builder, item, ids, count, error);
}

hf_status hf_builder_add_names(hf_builder *builder, hf_item item, const hf_word *ids, size_t count,
                               hf_error *error) {
    HF_TRY(hf_builder_ready(builder, error));
    if (!count) return HF_OK;
    return builder->failure = add_names(builder, item, ids, count, error);
}

hf_status hf_builder_add_words(hf_builder *builder, hf_item item, const hf_word *ids,
                               hf_error *error) {
    size_t count = item == HF_ITEM_NODE ? 1 : 2, parsed = 0;
    uint64_t integers[2];
    while (parsed < count &&
           hf_decimal_parse(ids[parsed].text, ids[parsed].length, &integers[parsed]))
        parsed++;
    if (parsed == count) return hf_builder_add_integers(builder, item, integers, count, error);
    for (size_t i = 0; i < count; i++) HF_TRY(hf_name_check(ids[i], error));
    return hf_builder_add_names(builder, item, ids, count, error);
}

typedef struct adoption {
    hf_builder *builder;
    uint32_t *handles; /* by the graph's node */
} adoption;

static hf_status adopt_arcs(void *context, unsigned worker, const hf_window *window,
                            hf_error *error) {
    (void)worker;
    const adoption *job = context;
    hf_row_reader rows;
    const uint64_t *row;
    hf_window_rows(window, &rows);
    for (uint32_t v = window->first; v < window->end; v++) {
        hf_list list = hf_window_list(window, v);
        for (size_t i = 0; i < list.count; i++) {
            uint32_t ends[] = {job->handles[v], job->handles[list.items[i]]};
            HF_TRY(hf_read_row(&rows, &row, error));
            if (row)
                HF_TRY(hf_spool_write(&job->builder->rows, row, window->rows.width * sizeof *row,
                                      error));
            HF_TRY(append_handles(job->builder, HF_ITEM_ARC, ends, 2, error));
        }
    }
    return HF_OK;
}

hf_status hf_builder_add_arcs_of(hf_builder *builder, const hf_input *graph, hf_error *error) {
    HF_TRY(hf_builder_ready(builder, error));
    if (builder->too_many) return HF_OK;
    hf_list_source lists = hf_store_valued_source(&graph->store);
    const hf_spool *nodes = &builder->handles[HF_ITEM_NODE];
    size_t size = lists.nodes * sizeof(uint32_t);
    adoption job = {builder, hf_array(size, 1)};
    hf_status status = job.handles ? HF_OK : HF_FAIL_MEMORY(error);
    if (status == HF_OK)
        status = hf_spool_read(nodes, hf_spool_size(nodes) - size, job.handles, size, error);
    if (status == HF_OK) status = hf_each_window(&lists, adopt_arcs, &job, error);
    free(job.handles);
    return builder->failure = status;
}

hf_status hf_builder_add_node(hf_builder *builder, uint64_t id, hf_error *error) {
    return hf_builder_add_integers(builder, HF_ITEM_NODE, &id, 1, error);
}

hf_status hf_builder_add_arc(hf_builder *builder, uint64_t from, uint64_t to, hf_error *error) {
    return hf_builder_add_integers(builder, HF_ITEM_ARC, (uint64_t[]){from, to}, 2, error);
}

hf_status hf_builder_add_named_node(hf_builder *builder, const char *id, size_t length,
                                    hf_error *error) {
    return hf_builder_add_words(builder, HF_ITEM_NODE, &(hf_word){id, length}, error);
}

hf_status hf_builder_add_named_arc(hf_builder *builder, const char *from, size_t from_length,
                                   const char *to, size_t to_length, hf_error *error) {
    hf_word ids[] = {{from, from_length}, {to, to_length}};
    return hf_builder_add_words(builder, HF_ITEM_ARC, ids, error);
}
