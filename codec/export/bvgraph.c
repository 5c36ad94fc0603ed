/* A BVGraph in the order of the graph's ids. */
#include "common/bits.h"
#include "common/error.h"
#include "export/bvgraph_encode.h"
#include "export/render.h"
#include "export/writers.h"

typedef struct gathering {
    hf_adjacency lists;
    uint64_t arcs;
    size_t capacity;
} gathering;

static void render_list(void *context, uint32_t node, hf_list list, hf_buffer *bytes) {
    gathering *all = context;
    all->lists.offsets[node + 1] = list.count;
    hf_buffer_append(bytes, list.items, list.count * sizeof *list.items);
}

static hf_status append_lists(void *context, const hf_buffer *bytes, hf_error *error) {
    gathering *all = context;
    size_t count = bytes->size / sizeof *all->lists.targets;
    if (!HF_RESERVE(all->lists.targets, all->capacity, all->arcs + count))
        return HF_FAIL_MEMORY(error);
    if (count) memcpy(all->lists.targets + all->arcs, bytes->bytes, bytes->size);
    all->arcs += count;
    return HF_OK;
}

hf_status hf_write_bvgraph(hf_writing *writing, hf_error *error) {
    const hf_export_options *options = writing->options;
    gathering all = {0};
    HF_TRY(hf_adjacency_init(&all.lists, writing->ids.count, 0, error));
    hf_render_request request = {options->threads, &options->observer, render_list, append_lists,
                                 &all};
    hf_status status = hf_render_lists(writing->graph, &request, error);
    for (uint32_t v = 0; v < all.lists.nodes; v++) all.lists.offsets[v + 1] += all.lists.offsets[v];
    if (status == HF_OK)
        status = hf_bvgraph_write(&all.lists, HF_BVGRAPH_DEFAULT, &writing->ids, NULL,
                                  writing->path, &options->observer, error);
    hf_adjacency_free(&all.lists);
    return status;
}
