/* Edge lists, and tables for spreadsheets. */
#include <inttypes.h>
#include <stdatomic.h>

#include "common/bits.h"
#include "common/error.h"
#include "export/render.h"
#include "export/writers.h"
#include "import/own_output.h"
#include "source/id_text.h"

enum { MAX_CELL = 2 * HF_MAX_NAME + 3, FLUSH_SIZE = 1 << 20 };

typedef struct table {
    hf_writing *writing;
    char separator;
    bool spreadsheet;    /* with a header */
    bool guards;         /* names and labels that a spreadsheet would run as formulas */
    atomic_bool *linked; /* by node: it has an arc */
    hf_buffer held;      /* not yet written */
    bool started;
    atomic_bool guarded_labels;
} table;

static bool needs_quotes(const table *out, hf_word name) {
    if (!hf_reads_back_bare(name) || (out->spreadsheet && hf_could_be_misread(name))) return true;
    /* Spreadsheets split on whichever of these their locale prefers. */
    const char *signs = out->spreadsheet ? "\t\n\r\",;" : "\t\n\r";
    for (size_t i = 0; i < name.length; i++)
        if ((uint8_t)name.text[i] <= ';' && strchr(signs, name.text[i])) return true;
    /* Left bare, the arc from "source" to "target" would pass for a repeated header. */
    return out->spreadsheet && name.length == 6 && !memcmp(name.text, "source", 6);
}

static size_t write_text(const table *out, hf_word name, char *cell) {
    bool quoted = needs_quotes(out, name);
    size_t size = 0;
    if (quoted) cell[size++] = '"';
    if (out->guards && hf_name_is_formula(name.text, name.length)) cell[size++] = '\'';
    for (size_t i = 0; i < name.length; i++) {
        if (quoted && name.text[i] == '"') cell[size++] = '"';
        cell[size++] = name.text[i];
    }
    if (quoted) cell[size++] = '"';
    return size;
}

static size_t write_cell(const table *out, uint32_t node, char cell[MAX_CELL]) {
    const hf_id_table *ids = out->writing->part.ids;
    if (ids->kind == HF_IDS_INTEGER) return hf_decimal_write(hf_id_table_integer(ids, node), cell);
    return write_text(out, hf_id_table_name(ids, node), cell);
}

/* Each after a separator. A missing value is an empty cell. */
static void render_values(table *out, const uint64_t *row, hf_buffer *bytes) {
    const hf_schema *schema = out->writing->part.schema;
    char text[HF_NUMBER_ROOM], cell[1 + MAX_CELL];
    cell[0] = out->separator;
    for (unsigned c = 0; c < schema->count; c++) {
        size_t size = 0;
        if (!hf_row_lacks(row, c) && schema->fields[c].type == HF_TYPE_LABEL) {
            hf_word label = hf_schema_text(schema, c, hf_row_value(row, c), text);
            if (out->guards && hf_name_is_formula(label.text, label.length))
                out->guarded_labels = true;
            size = write_text(out, label, cell + 1);
        } else if (!hf_row_lacks(row, c)) {
            size = hf_field_write(&schema->fields[c], hf_row_value(row, c), cell + 1);
        }
        hf_buffer_append(bytes, cell, 1 + size);
    }
    hf_buffer_append(bytes, "\n", 1);
}

static void mark_linked(table *out, uint32_t node) {
    if (!atomic_load_explicit(&out->linked[node], memory_order_relaxed))
        atomic_store_explicit(&out->linked[node], true, memory_order_relaxed);
}

static void render_rows(void *context, uint32_t node, hf_list list, const uint64_t *rows,
                        hf_buffer *bytes) {
    table *out = context;
    char row[2 * MAX_CELL + 2];
    size_t width = out->writing->part.lists.rows.width;
    size_t start = write_cell(out, node, row);
    row[start++] = out->separator;
    mark_linked(out, node);
    for (size_t i = 0; i < list.count; i++) {
        size_t size = start + write_cell(out, list.items[i], row + start);
        row[size] = '\n';
        hf_buffer_append(bytes, row, size + !width);
        if (width) render_values(out, rows + i * width, bytes);
        mark_linked(out, list.items[i]);
    }
}

/* Only the first rows are at hand to be tried, so of a longer list every name must be harmless. */
static bool needs_marker(const table *out, size_t size) {
    const hf_id_table *ids = out->writing->part.ids;
    if (size >= FLUSH_SIZE && ids->kind == HF_IDS_NAME)
        for (uint32_t node = 0; node < ids->count; node++)
            if (hf_could_be_misread(hf_id_table_name(ids, node))) return true;
    return !hf_reads_as_edge_list((char *)out->held.bytes, size);
}

static hf_status flush(table *out, hf_error *error) {
    static const char marker[] = HF_EDGE_LIST_MARKER "\n";
    hf_output *output = &out->writing->output;
    size_t size = out->held.size;
    if (!hf_buffer_extend(&out->held, HF_TEXT_PADDING)) return HF_FAIL_MEMORY(error);
    if (!out->started && !out->spreadsheet && needs_marker(out, size))
        HF_TRY(hf_output_write(output, marker, sizeof marker - 1, error));
    out->started = true;
    out->held.size = 0;
    return hf_output_write(output, out->held.bytes, size, error);
}

static hf_status hold(void *context, const void *bytes, size_t size, hf_error *error) {
    table *out = context;
    hf_buffer_append(&out->held, bytes, size);
    return out->held.size < FLUSH_SIZE ? HF_OK : flush(out, error);
}

static hf_status declare_node(table *out, uint32_t node, hf_error *error) {
    char line[sizeof HF_ISOLATED_MARKER + HF_MAX_ESCAPED], name[HF_MAX_NAME + 1];
    size_t size = sizeof HF_ISOLATED_MARKER - 1;
    if (out->spreadsheet) {
        size = write_cell(out, node, line);
        line[size++] = out->separator;
        line[size++] = '"';
        line[size++] = '"';
        for (uint32_t c = 0; c < out->writing->part.schema->count; c++)
            line[size++] = out->separator;
    } else {
        memcpy(line, HF_ISOLATED_MARKER, size);
        size +=
            hf_name_escape(name, hf_id_table_text(out->writing->part.ids, node, name), line + size);
    }
    line[size++] = '\n';
    return hold(out, line, size, error);
}

static bool is_declared(const table *out, uint32_t node) {
    return !out->writing->part.declared || out->writing->part.declared[node];
}

static hf_status declare_isolated(table *out, hf_error *error) {
    const hf_export_options *options = out->writing->options;
    uint64_t isolated = 0;
    for (uint32_t node = 0; node < out->writing->part.ids->count; node++) {
        if (out->linked[node] || !is_declared(out, node)) continue;
        if (!options->skip_isolated) HF_TRY(declare_node(out, node, error));
        isolated++;
    }
    if (isolated && options->skip_isolated)
        hf_notice(&options->observer, "nodes without arcs (%" PRIu64 ") are left out", isolated);
    else if (isolated)
        hf_notice(
            &options->observer,
            "nodes without arcs (%" PRIu64 ") come last, as %s; --skip-isolated leaves them out",
            isolated,
            out->spreadsheet ? "rows whose target is \"\"" : "comments: " HF_ISOLATED_MARKER "ID");
    return HF_OK;
}

static void tell_of_guards(const table *out) {
    const hf_writing *writing = out->writing;
    uint64_t guarded = 0;
    bool names = out->guards && writing->part.ids->kind == HF_IDS_NAME;
    for (uint32_t node = 0; names && node < writing->part.ids->count; node++) {
        hf_word name = hf_id_table_name(writing->part.ids, node);
        guarded +=
            hf_name_is_formula(name.text, name.length) &&
            (out->linked[node] || (!writing->options->skip_isolated && is_declared(out, node)));
    }
    if (guarded)
        hf_notice(&writing->options->observer,
                  "names that start like a formula (%" PRIu64 ") have a ' before them, so that a "
                  "spreadsheet does not run them; --raw-names writes them as they are",
                  guarded);
    if (out->guarded_labels)
        hf_notice(&writing->options->observer,
                  "labels that start like a formula have a ' before them, so that a spreadsheet "
                  "does not run them; --raw-names writes them as they are");
}

static hf_status write_header(table *out, hf_error *error) {
    char line[MAX_CELL],
        *end = stpcpy(line, out->separator == ',' ? "source,target" : "source\ttarget");
    for (uint32_t c = 0; c < out->writing->part.schema->count; c++) {
        *end++ = out->separator;
        end += write_text(out, hf_word_of(out->writing->part.schema->fields[c].name), end);
    }
    *end++ = '\n';
    return hold(out, line, (size_t)(end - line), error);
}

static hf_status write_rows(table *out, hf_error *error) {
    if (out->spreadsheet) HF_TRY(write_header(out, error));
    HF_TRY(hf_render_lists(out->writing, &(hf_render_request){render_rows, hold, out}, error));
    HF_TRY(declare_isolated(out, error));
    tell_of_guards(out);
    return flush(out, error);
}

static hf_status write_table(hf_writing *writing, char separator, bool spreadsheet,
                             hf_error *error) {
    table out = {.writing = writing,
                 .separator = separator,
                 .spreadsheet = spreadsheet,
                 .guards = spreadsheet && !writing->options->raw_names,
                 .linked = hf_zeros(writing->part.ids->count, sizeof *out.linked)};
    hf_status status = out.linked ? write_rows(&out, error) : HF_FAIL_MEMORY(error);
    free(out.linked);
    hf_buffer_free(&out.held);
    return status;
}

hf_status hf_write_edges(hf_writing *writing, hf_error *error) {
    return write_table(writing, '\t', false, error);
}

hf_status hf_write_csv(hf_writing *writing, hf_error *error) {
    return write_table(writing, ',', true, error);
}

hf_status hf_write_tsv(hf_writing *writing, hf_error *error) {
    return write_table(writing, '\t', true, error);
}
