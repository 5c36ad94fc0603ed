/* GraphML's keys for edges, and the data that refers to them. */
#ifndef HF_IMPORT_GRAPHML_KEYS_H
#define HF_IMPORT_GRAPHML_KEYS_H

#include "common/memory.h"
#include "import/extras.h"

typedef struct hf_edge_key {
    uint64_t hash; /* of its id */
    unsigned takers;
    bool is_string; /* so blanks around its text count */
} hf_edge_key;

/* Starts as {0}, but for the first member. */
typedef struct hf_edge_keys {
    hf_extras *extras;
    hf_buffer keys;   /* of hf_edge_key */
    hf_edge_key open; /* the key of the element whose text is being gathered */
    hf_buffer text;
    hf_buffer defaults[HF_MAX_WANTED];
} hf_edge_keys;

void hf_edge_keys_free(hf_edge_keys *keys);

/* These start a <key> and a <data>. `name` and `type` may be empty. */
void hf_open_edge_key(hf_edge_keys *keys, hf_word id, hf_word name, hf_word type);
void hf_open_edge_data(hf_edge_keys *keys, hf_word id);

void hf_gather_edge_text(hf_edge_keys *keys, hf_word text);

/* These end a <default> and a <data>. */
hf_status hf_close_edge_default(hf_edge_keys *keys, hf_error *error);
hf_status hf_close_edge_data(hf_edge_keys *keys, hf_error *error);

/* For a new edge: its cells are the defaults. */
hf_status hf_put_edge_defaults(hf_edge_keys *keys, hf_error *error);

#endif
