/* The default embedder: a tree of communities, turned so that the gaps in lists are short. */
#include "common/error.h"
#include "common/memory.h"
#include "embed/embedder.h"
#include "embed/tree/stages.h"

static hf_status arrange(hf_layout *layout, const hf_observer *observer, hf_error *error) {
    unsigned passes = 3;
    hf_progress(observer, "embedding", 0, passes + 1);
    HF_TRY(hf_split_communities(layout, observer, error));
    HF_TRY(hf_layout_sort(layout, error));
    for (unsigned pass = 0; pass < passes; pass++) {
        hf_progress(observer, "embedding", pass + 1, passes + 1);
        HF_TRY(hf_orient(layout, error));
    }
    return HF_OK;
}

hf_status hf_embed_tree(const hf_input *input, const hf_embed_request *request, hf_embedded *result,
                        hf_error *error) {
    hf_layout layout;
    HF_TRY(hf_rough_order(input, result->order, error));
    HF_TRY(hf_layout_init(&layout, input, result->order, request->threads, error));
    hf_status status = arrange(&layout, request->observer, error);
    if (status == HF_OK) {
        for (uint32_t p = 0; p < layout.nodes; p++)
            layout.moves[p] = layout.origins[layout.rows[p]];
        for (uint32_t p = 0; p < layout.nodes; p++) result->order[p] = layout.moves[p];
    }
    hf_layout_free(&layout);
    return status;
}
