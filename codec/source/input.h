/* A graph on its way in: what importers make and the compressor takes. */
#ifndef HF_SOURCE_INPUT_H
#define HF_SOURCE_INPUT_H

#include "source/schema.h"
#include "source/store.h"

struct hf_input {
    hf_store store; /* by node; it is `symmetric` exactly if every arc has its reverse */
    hf_id_table ids;
    hf_schema schema; /* of the store's rows */
};

/* Frees all that it holds. */
void hf_input_clear(hf_input *input);

/* What it holds in memory. The least memory covers an input that lies in scratch files. */
uint64_t hf_input_bytes(const hf_input *input);

/* For work that needs plain lists. `whole` shows the input with them; if they had to be loaded, the
 * caller frees them with hf_input_unload, even after a failure. */
hf_status hf_input_load(const hf_input *input, hf_input *whole, hf_error *error);
void hf_input_unload(const hf_input *input, hf_input *whole);

#endif
