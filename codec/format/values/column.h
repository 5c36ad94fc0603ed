/* The values section: one column after another, each a head and then its parts. */
#ifndef HF_FORMAT_VALUES_COLUMN_H
#define HF_FORMAT_VALUES_COLUMN_H

#include "format/ids/dictionary.h"
#include "format/values/listing.h"
#include "source/schema.h"

/* The places in a column's head. */
enum {
    HF_COLUMN_TYPE,
    HF_COLUMN_SCALE,
    HF_COLUMN_TIME_FORM,
    HF_COLUMN_FLAGS,
    HF_COLUMN_LABELS,
    HF_COLUMN_MISSING = 8,
    HF_COLUMN_LEAST = 16,
    HF_COLUMN_MOST = 24,
    HF_COLUMN_HEAD = 32,
};

enum { HF_COLUMN_ZONED = 1, HF_COLUMN_HAS_IN = 2 };

/* The public column comes first, so that its pointer is this one's. */
typedef struct hf_stored_column {
    hf_column column;
    hf_field field;
    hf_dictionary labels;
    /* False without predecessors, or if every arc has the value of its reverse. */
    bool has_in;
    hf_value_listing listings[2];
} hf_stored_column;

static inline const hf_stored_column *hf_stored(const hf_column *column) {
    return (const hf_stored_column *)column;
}

static inline const hf_value_listing *hf_column_listing(const hf_column *column,
                                                        hf_direction direction) {
    return &hf_stored(column)->listings[hf_stored(column)->has_in ? direction : HF_OUT];
}

/* Starts as {0}. */
typedef struct hf_columns {
    unsigned count;
    hf_stored_column *items;
} hf_columns;

/* Close them even after a failure. */
hf_status hf_columns_open(hf_columns *columns, const hf_container *container, hf_error *error);
void hf_columns_close(hf_columns *columns);

/* Keeps the digests of a graph's listings apart. */
static inline uint64_t hf_listing_key(uint64_t key, unsigned column, hf_direction direction) {
    return key + 4 * column + 2 * direction;
}

typedef struct hf_columns_request {
    const hf_list_source *lists; /* by node, with rows */
    const hf_schema *schema;
    const hf_allowance *allowance;
    uint64_t key; /* of the digest */
} hf_columns_request;

/* Fills the section of a draft that has its header. `digest` gets that of all values and labels. */
hf_status hf_columns_write(const hf_columns_request *request, hf_draft *draft, uint64_t *digest,
                           hf_error *error);

#endif
