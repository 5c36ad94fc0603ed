/* The rows that go with a graph's arcs: some words for each, in the order of the arcs. They lie in
 * a spool and are read a few at a time, so that no list is too long for the memory. */
#ifndef HF_SOURCE_ROWS_H
#define HF_SOURCE_ROWS_H

#include "common/error.h"
#include "common/spool.h"

/* A view. With a width of 0 there are no rows. */
typedef struct hf_rows {
    const hf_spool *words;
    unsigned width;
} hf_rows;

/* An empty spool for rows. Even with ample memory it keeps only a small share of that. */
hf_spool hf_spool_for_rows(const hf_allowance *allowance);

enum { HF_ROW_BUFFER = 1024 };

typedef struct hf_row_reader {
    hf_rows rows;
    uint64_t at, end;  /* in the spool, in words: what follows the buffer */
    size_t next, held; /* in the buffer */
    uint64_t buffer[HF_ROW_BUFFER];
} hf_row_reader;

/* For `count` rows, from that of the arc `first`. */
static inline void hf_row_reader_init(hf_row_reader *reader, hf_rows rows, uint64_t first,
                                      uint64_t count) {
    reader->rows = rows;
    reader->at = first * rows.width;
    reader->end = (first + count) * rows.width;
    reader->next = reader->held = 0;
}

hf_status hf_row_reader_fill(hf_row_reader *reader, hf_error *error);

/* The row lasts until the next call. */
static inline hf_status hf_take_row(hf_row_reader *reader, const uint64_t **row, hf_error *error) {
    if (reader->next == reader->held) HF_TRY(hf_row_reader_fill(reader, error));
    *row = reader->buffer + reader->next;
    reader->next += reader->rows.width;
    return HF_OK;
}

/* The same where there may be no rows, which gives NULL. */
static inline hf_status hf_read_row(hf_row_reader *reader, const uint64_t **row, hf_error *error) {
    *row = NULL;
    return reader->rows.width ? hf_take_row(reader, row, error) : HF_OK;
}

#endif
