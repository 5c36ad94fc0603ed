#include "source/input.h"

#include "source/transform.h"

uint64_t hf_input_nodes(const hf_input *input) {
    return input->store.plain.nodes;
}

uint64_t hf_input_arcs(const hf_input *input) {
    return input->store.arcs;
}

void hf_input_clear(hf_input *input) {
    hf_store_free(&input->store);
    hf_id_table_free(&input->ids);
    hf_schema_free(&input->schema);
}

void hf_input_free(hf_input *input) {
    if (input) hf_input_clear(input);
    free(input);
}

uint64_t hf_input_bytes(const hf_input *input) {
    return input->store.spill ? 0 : hf_store_bytes(&input->store) + hf_id_table_bytes(&input->ids);
}

hf_status hf_input_load(const hf_input *input, hf_input *whole, hf_error *error) {
    *whole = *input;
    if (!input->store.spill) return HF_OK;
    hf_list_source lists = hf_store_source(&input->store);
    hf_allowance allowance = hf_allowance_unbounded(1, NULL);
    return hf_copy_lists(&lists, &allowance, &whole->store, error);
}

void hf_input_unload(const hf_input *input, hf_input *whole) {
    if (input->store.spill) hf_store_free(&whole->store);
}
