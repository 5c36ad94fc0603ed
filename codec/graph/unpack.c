#include "graph/unpack.h"

#include "format/ids/dictionary.h"
#include "graph/graph.h"
#include "graph/lists.h"
#include "graph/values.h"
#include "source/transform.h"

static uint64_t count_name_bytes(const hf_graph *graph, const hf_dictionary *dictionary,
                                 bool release) {
    if (dictionary->kind != HF_IDS_NAME) return 0;
    uint64_t bytes = 0, released = 0;
    hf_name_reader reader;
    hf_name_reader_init(&reader, dictionary);
    for (uint32_t node = 0; node < dictionary->nodes; node++) {
        if (!hf_name_read(&reader, node)) break; /* unpacking reports the damage */
        bytes += reader.length;
        if (!release || bytes - released < HF_MIB) continue;
        hf_graph_release(graph);
        released = bytes;
    }
    return bytes;
}

uint64_t hf_graph_name_bytes(const hf_graph *graph, const hf_allowance *allowance) {
    const hf_info *info = &graph->info;
    bool release = info->sizes.ids + info->sizes.values > hf_spare(allowance, 0) / 2;
    uint64_t names = count_name_bytes(graph, &graph->dictionary, release);
    for (unsigned c = 0; c < graph->columns.count; c++) {
        const hf_dictionary *labels = &graph->columns.items[c].labels;
        names +=
            (uint64_t)HF_BYTES_PER_NODE * labels->nodes + count_name_bytes(graph, labels, release);
    }
    return names;
}

hf_status hf_graph_plan(const hf_graph *graph, unsigned copies, hf_allowance *allowance,
                        hf_error *error) {
    const hf_info *info = &graph->info;
    uint64_t names = hf_graph_name_bytes(graph, allowance);
    HF_TRY(hf_allowance_plan(allowance, info->nodes, copies * info->arcs, names, error));
    allowance->ample &= info->bytes <= allowance->ample_bytes / 2 + HF_MIB;
    if (!allowance->ample) hf_graph_release(graph);
    return HF_OK;
}

hf_status hf_unpack_dictionary(const hf_graph *graph, const hf_dictionary *dictionary,
                               const hf_allowance *allowance, hf_id_table *ids, hf_error *error) {
    hf_name_reader reader;
    hf_name_reader_init(&reader, dictionary);
    hf_integer_reader integers = {.dictionary = dictionary};
    *ids = hf_id_table_begin(dictionary->kind, allowance);
    HF_TRY(hf_explain(graph->name, hf_dictionary_verify(dictionary, error), error));
    for (uint32_t node = 0; node < dictionary->nodes; node++) {
        if (dictionary->kind == HF_IDS_INTEGER) {
            HF_TRY(hf_id_table_add_integer(ids, hf_integer_read(&integers, node), error));
        } else {
            hf_name_read(&reader, node);
            HF_TRY(hf_id_table_add_name(ids, (hf_word){reader.text, reader.length}, error));
        }
    }
    if (!allowance->ample) hf_graph_release(graph);
    return hf_id_table_end(ids, error);
}

uint32_t *hf_unpack_order(const hf_graph *graph, const hf_allowance *allowance) {
    uint32_t nodes = (uint32_t)graph->info.nodes, *order = hf_array(nodes, sizeof *order);
    if (!order || !hf_order_unpack(&graph->order, order)) {
        free(order);
        return NULL;
    }
    if (!allowance->ample) hf_graph_release(graph);
    return order;
}

hf_status hf_unpack_lists(const hf_graph *graph, const hf_allowance *allowance, hf_store *by_node,
                          hf_error *error) {
    hf_graph_lists view = {graph, HF_OUT, .allowance = allowance};
    hf_list_source lists = hf_graph_source(&view);
    uint32_t *order = hf_unpack_order(graph, allowance);
    if (!order) return HF_FAIL_MEMORY(error);
    hf_status status =
        hf_renumber(&lists, order, hf_ring_bytes(lists.nodes) + lists.nodes * sizeof *order,
                    allowance, by_node, error);
    free(order);
    HF_TRY(status);
    if (!allowance->ample) hf_graph_release(graph);
    return by_node->arcs == lists.arcs ? HF_OK : hf_fail_arc_count(&lists, error);
}

hf_status hf_unpack_graph(const hf_graph *graph, const hf_allowance *allowance, hf_input *input,
                          hf_error *error) {
    HF_TRY(hf_unpack_dictionary(graph, &graph->dictionary, allowance, &input->ids, error));
    HF_TRY(hf_unpack_lists(graph, allowance, &input->store, error));
    return hf_unpack_values(graph, allowance, &input->store, &input->schema, error);
}
