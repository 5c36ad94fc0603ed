/* Writing some of a graph's arcs as a table. */
#ifndef HF_EXPORT_EXPORT_H
#define HF_EXPORT_EXPORT_H

#include "source/list_source.h"
#include "source/schema.h"

typedef struct hf_export_part {
    hf_list_source lists; /* by node, with rows if the schema has columns */
    const hf_id_table *ids;
    const hf_schema *schema;
    const uint8_t *declared; /* by node: it is written even without an arc. NULL: all are. */
} hf_export_part;

/* Whether the path and the options make for edges, csv or tsv. */
hf_status hf_export_table_check(const char *path, const hf_export_options *options,
                                hf_error *error);

/* Values get a header unless the options ask for a format without. */
hf_status hf_export_table(const hf_export_part *part, const char *path,
                          const hf_export_options *options, const hf_allowance *allowance,
                          hf_error *error);

#endif
