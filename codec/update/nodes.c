#include "update/nodes.h"

#include "source/numbering.h"
#include "source/transform.h"

uint32_t *hf_match_ids(const hf_id_table *ids, const hf_id_table *others) {
    char text[HF_MAX_NAME + 1];
    uint32_t *matches = hf_array(ids->count, sizeof *matches);
    for (uint32_t node = 0; matches && node < ids->count; node++)
        matches[node] = hf_id_table_find(others, text, hf_id_table_text(ids, node, text));
    hf_id_table_release(ids);
    hf_id_table_release(others);
    return matches;
}

static hf_status match_window(const void *context, const hf_window *window, hf_lane *lane,
                              hf_error *error) {
    const uint32_t *matches = context;
    hf_row_reader rows;
    hf_window_rows(window, &rows);
    for (uint32_t node = window->first; node < window->end; node++) {
        hf_list list = hf_window_list(window, node);
        for (size_t i = 0; i < list.count; i++) {
            const uint64_t *row;
            HF_TRY(hf_read_row(&rows, &row, error));
            if (matches[node] != HF_NO_NODE && matches[list.items[i]] != HF_NO_NODE)
                HF_TRY(hf_lane_add_row(lane, matches[node], matches[list.items[i]], row, error));
        }
    }
    return HF_OK;
}

hf_status hf_match_arcs(const hf_list_source *lists, const uint32_t *matches, uint32_t nodes,
                        uint64_t arrays, const hf_allowance *allowance, hf_store *matched,
                        hf_error *error) {
    hf_transform transform = {match_window, matches, "matching", nodes,
                              .arrays = arrays + 4 * (uint64_t)lists->nodes};
    return hf_transform_lists(lists, &transform, allowance, matched, error);
}

typedef struct marking {
    uint8_t *marks;
    uint8_t flag;
} marking;

static hf_status mark_window(void *context, unsigned worker, const hf_window *window,
                             hf_error *error) {
    (void)worker, (void)error;
    const marking *job = context;
    hf_list arcs = hf_window_arcs(window);
    for (size_t i = 0; i < arcs.count; i++) job->marks[arcs.items[i]] |= job->flag;
    for (uint32_t node = window->first; node < window->end; node++)
        if (hf_window_list(window, node).count) job->marks[node] |= job->flag;
    return HF_OK;
}

hf_status hf_mark_linked(const hf_list_source *lists, uint8_t *marks, uint8_t flag,
                         hf_error *error) {
    return hf_each_window(lists, mark_window, &(marking){marks, flag}, error);
}

/* ---- Uniting ---- */

enum { RELEASE_NODES = 1 << 12 };

static bool has(const hf_id_subset *part, uint32_t node) {
    return !part->marks || !(part->marks[node] & part->dropped);
}

static hf_status add_ids(hf_builder *builder, const hf_id_subset *part, hf_error *error) {
    const hf_id_table *ids = part->ids;
    for (uint32_t node = 0; node < ids->count; node++) {
        if (node % RELEASE_NODES == 0) hf_id_table_release(ids);
        if (!has(part, node)) continue;
        if (ids->kind == HF_IDS_INTEGER) {
            HF_TRY(hf_builder_add_node(builder, hf_id_table_integer(ids, node), error));
        } else {
            hf_word name = hf_id_table_name(ids, node);
            HF_TRY(hf_builder_add_words(builder, HF_ITEM_NODE, &name, error));
        }
    }
    hf_id_table_release(ids);
    return HF_OK;
}

/* The handles of a part start `at` so many bytes, and are spread out to the places of their ids. */
static hf_status take_nodes(const hf_builder *builder, const hf_numbering *numbering,
                            const hf_id_subset *part, uint64_t *at, uint32_t **result,
                            hf_error *error) {
    uint32_t *nodes = *result = hf_array(part->ids->count, sizeof *nodes);
    size_t count = 0;
    if (!nodes) return HF_FAIL_MEMORY(error);
    for (uint32_t node = 0; node < part->ids->count; node++) count += has(part, node);
    HF_TRY(
        hf_spool_read(&builder->handles[HF_ITEM_NODE], *at, nodes, count * sizeof *nodes, error));
    *at += count * sizeof *nodes;
    hf_numbering_apply(numbering, nodes, count);
    for (uint32_t node = part->ids->count; node--;)
        nodes[node] = has(part, node) ? nodes[--count] : HF_NO_NODE;
    return HF_OK;
}

hf_status hf_unite_ids(const hf_id_subset parts[2], const hf_allowance *allowance,
                       hf_id_table *united, uint32_t *nodes[2], hf_error *error) {
    hf_builder builder = {.allowance = *allowance};
    hf_numbering numbering = {0};
    hf_status status = HF_OK;
    for (int item = 0; item < HF_ITEM_KINDS; item++)
        builder.handles[item] = hf_spool_within(allowance);
    for (int i = 0; i < 2 && status == HF_OK; i++) status = add_ids(&builder, &parts[i], error);
    if (status == HF_OK) status = hf_number_nodes(&builder, &numbering, united, error);
    hf_return_memory(allowance);
    for (uint64_t i = 0, at = 0; i < 2 && status == HF_OK; i++)
        status = take_nodes(&builder, &numbering, &parts[i], &at, &nodes[i], error);
    hf_numbering_free(&numbering);
    hf_builder_clear(&builder);
    return status;
}
