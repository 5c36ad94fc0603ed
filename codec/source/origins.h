/* The file and line of each arc that has values, for messages. */
#ifndef HF_SOURCE_ORIGINS_H
#define HF_SOURCE_ORIGINS_H

#include "common/spool.h"

/* Arcs are numbered from 0 as they come. One that is on the line after the last takes no room. */
typedef struct hf_origins {
    uint64_t arcs; /* so far, and so the number of the next */
    uint64_t file; /* of the next: one more than where its name is in `names`, or 0 for none */
    uint64_t line;
    struct hf_origin {
        uint64_t arc, file, line;
    } last_mark;
    hf_spool marks;
    hf_buffer names;
} hf_origins;

hf_origins hf_origins_begin(const char *temp);
void hf_origins_free(hf_origins *origins);

hf_status hf_origins_at_file(hf_origins *origins, const char *name, hf_error *error);

/* Counts an arc, at the present file and line. */
hf_status hf_origins_add(hf_origins *origins, hf_error *error);

/* "a.csv, line 7", or "arc 7". `arc` may be the next one. */
typedef struct hf_origin_text {
    char text[280];
} hf_origin_text;
hf_origin_text hf_origin_of(const hf_origins *origins, uint64_t arc);

#endif
