/* One function for each format that a graph can be written in. */
#ifndef HF_EXPORT_WRITERS_H
#define HF_EXPORT_WRITERS_H

#include "common/output.h"
#include "export/export.h"

typedef struct hf_writing {
    const hf_export_options *options;
    const char *path;
    hf_allowance allowance;
    uint64_t arrays; /* the bytes that follow the nodes */
    hf_export_part part;
    const hf_graph *graph; /* if the part is all of one */
    hf_output output;      /* open, for the formats that are one file */
} hf_writing;

hf_status hf_write_edges(hf_writing *writing, hf_error *error);
hf_status hf_write_csv(hf_writing *writing, hf_error *error);
hf_status hf_write_tsv(hf_writing *writing, hf_error *error);
hf_status hf_write_matrix_market(hf_writing *writing, hf_error *error);

#endif
