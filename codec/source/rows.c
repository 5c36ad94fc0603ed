#include "source/rows.h"

#include <assert.h>

#include "common/bits.h"

enum { ROWS_IN_SPARE = 32 };

hf_spool hf_spool_for_rows(const hf_allowance *allowance) {
    hf_spool spool = hf_spool_within(allowance);
    if (allowance->ample) spool.most_tail = hf_spare(allowance, 0) / ROWS_IN_SPARE + 1;
    return spool;
}

hf_status hf_row_reader_fill(hf_row_reader *reader, hf_error *error) {
    size_t words =
        hf_min(HF_ROW_BUFFER - HF_ROW_BUFFER % reader->rows.width, reader->end - reader->at);
    assert(words);
    HF_TRY(hf_spool_read(reader->rows.words, 8 * reader->at, reader->buffer, 8 * words, error));
    reader->at += words;
    reader->next = 0;
    reader->held = words;
    return HF_OK;
}
