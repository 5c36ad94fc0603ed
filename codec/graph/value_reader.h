/* Reading one list's values. */
#ifndef HF_GRAPH_VALUE_READER_H
#define HF_GRAPH_VALUE_READER_H

#include "format/values/listing.h"

typedef struct hf_value_reader {
    const hf_value_listing *listing;
    uint64_t bit, end;
    uint64_t recent[HF_RECENT_KEYS]; /* a ring */
    unsigned latest, table;
    int64_t last;
    bool last_missing;
    uint64_t repeats; /* of the last, which are still to come */
} hf_value_reader;

/* After a whole list: false if its run is damaged. */
static inline bool hf_value_reader_done(const hf_value_reader *reader) {
    return reader->bit == reader->end && !reader->repeats;
}

typedef struct hf_value_kernel {
    void (*start)(hf_value_reader *reader, const hf_value_listing *listing, uint32_t node);
    /* The next `count`. Any bytes give some values. */
    void (*read)(hf_value_reader *reader, size_t count, int64_t *integers, bool *missing);
} hf_value_kernel;

extern const hf_value_kernel hf_values_portable, hf_values_avx2;

#endif
