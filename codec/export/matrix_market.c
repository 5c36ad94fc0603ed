/* A square matrix: a pattern, or the first column of numbers. Row i + 1 is node i, and comments
 * keep any other ids. */
#include <inttypes.h>
#include <stdio.h>

#include "common/error.h"
#include "export/render.h"
#include "export/writers.h"
#include "import/own_output.h"
#include "source/id_text.h"

enum { CHUNK = 1 << 16, MOST_MARKER = 64 };
_Static_assert(sizeof HF_ROW_ID_MARKER <= MOST_MARKER && sizeof HF_FIRST_ID_MARKER <= MOST_MARKER,
               "a comment fits after a full chunk");

typedef struct matrix {
    hf_output *output;
    const hf_schema *schema;
    const hf_column *column; /* or NULL */
} matrix;

static size_t write_entry(const matrix *out, const uint64_t *row, char *text) {
    unsigned column = out->column->index;
    if (hf_row_lacks(row, column)) return (size_t)(stpcpy(text, "nan") - text);
    return hf_field_write(&out->schema->fields[column], hf_row_value(row, column), text);
}

static void render_entries(void *context, uint32_t node, hf_list list, const uint64_t *rows,
                           hf_buffer *bytes) {
    const matrix *out = context;
    char line[2 * HF_MAX_DIGITS + HF_NUMBER_ROOM + 4];
    size_t start = hf_decimal_write(node + 1, line);
    line[start++] = ' ';
    for (size_t i = 0; i < list.count; i++) {
        size_t size = start + hf_decimal_write(list.items[i] + 1, line + start);
        if (out->column) {
            line[size++] = ' ';
            size += write_entry(out, rows + i * hf_schema_width(out->schema), line + size);
        }
        line[size++] = '\n';
        hf_buffer_append(bytes, line, size);
    }
}

static hf_status emit_entries(void *context, const void *bytes, size_t size, hf_error *error) {
    return hf_output_write(((const matrix *)context)->output, bytes, size, error);
}

/* Comments for nodes 0 .. count. */
static hf_status write_comments(hf_writing *writing, const char *marker, uint32_t count,
                                hf_error *error) {
    char name[HF_MAX_NAME + 1], lines[CHUNK + MOST_MARKER + HF_MAX_ESCAPED + 1], *next = lines;
    for (uint32_t node = 0; node < count; node++) {
        next = stpcpy(next, marker);
        next += hf_name_escape(name, hf_id_table_text(writing->part.ids, node, name), next);
        *next++ = '\n';
        if (next < lines + CHUNK && node + 1 < count) continue;
        HF_TRY(hf_output_write(&writing->output, lines, (size_t)(next - lines), error));
        next = lines;
    }
    return HF_OK;
}

static hf_status write_ids(hf_writing *writing, hf_error *error) {
    const hf_id_table *ids = writing->part.ids;
    const hf_observer *observer = &writing->options->observer;
    if (ids->kind == HF_IDS_NAME || ids->integers) {
        hf_notice(observer, "Matrix Market numbers its rows from 1: comments above the entries "
                            "give the id of each row in turn");
        return write_comments(writing, HF_ROW_ID_MARKER, ids->count, error);
    }
    if (!ids->count || ids->first == 1) return HF_OK;
    hf_notice(observer,
              "Matrix Market numbers its rows from 1: row 1 has the id %" PRIu64
              ", as a comment says",
              ids->first);
    return write_comments(writing, HF_FIRST_ID_MARKER, 1, error);
}

static const hf_column *choose_column(const hf_writing *writing) {
    const hf_observer *observer = &writing->options->observer;
    const hf_column *column = NULL;
    for (uint32_t c = writing->part.schema->count; c--;)
        if (hf_column_at(writing->graph, c)->type <= HF_TYPE_FLOAT)
            column = hf_column_at(writing->graph, c);
    if (writing->part.schema->count > (column != NULL))
        hf_notice(observer,
                  "Matrix Market holds one number an arc, so it gets %s%s; edges, csv and tsv keep "
                  "all values",
                  column ? "only the column " : "none", column ? column->name : "");
    if (column && column->missing)
        hf_notice(observer, "missing values (%" PRIu64 ") are written as nan", column->missing);
    return column;
}

hf_status hf_write_matrix_market(hf_writing *writing, hf_error *error) {
    matrix out = {&writing->output, writing->part.schema, choose_column(writing)};
    char banner[MOST_MARKER];
    snprintf(banner, sizeof banner, "%%%%MatrixMarket matrix coordinate %s general\n",
             !out.column                                                   ? "pattern"
             : out.column->type == HF_TYPE_INTEGER && !out.column->missing ? "integer"
                                                                           : "real");
    const hf_list_source *lists = &writing->part.lists;
    char sizes[3 * HF_MAX_DIGITS + 4];
    snprintf(sizes, sizeof sizes, "%" PRIu32 " %" PRIu32 " %" PRIu64 "\n", lists->nodes,
             lists->nodes, lists->arcs);
    HF_TRY(hf_output_write(&writing->output, banner, strlen(banner), error));
    HF_TRY(write_ids(writing, error));
    HF_TRY(hf_output_write(&writing->output, sizes, strlen(sizes), error));
    hf_render_request request = {render_entries, emit_entries, &out};
    return hf_render_lists(writing, &request, error);
}
