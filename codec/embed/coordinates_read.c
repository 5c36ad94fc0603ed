/* Reads a coordinate file. Its first line that is not a comment tells the three kinds apart. */
#include <errno.h>
#include <inttypes.h>
#include <locale.h>
#include <stdio.h>

#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "embed/coordinates.h"
#include "embed/plane.h"
#include "embed/undirected.h"
#include "input/id_text.h"

enum { LONGEST_LINE = HF_MAX_ESCAPED + 256, MOST_NUMBERS = 3, LARGEST_RADIUS = 200 };

/* A row is a label and then numbers. */
typedef struct dialect {
    const char *name, *header, *row;
    unsigned header_lines, numbers, radius_at, angle_at;
    double turn; /* a whole one, in the file's unit */
    bool escaped, comments;
} dialect;

/* The last has no header. */
static const dialect dialects[] = {
    {"HyperFast", HF_COORDINATES_HEADER, "node, radius and angle", 1, 2, 0, 1, HF_TURN, true,
     false},
    {"BFKL", "n\tR\talpha\tT", "node, radius and degrees", 2, 2, 0, 1, 360, false, false},
    {"Mercator", NULL, "node, kappa, angle and radius", 0, 3, 2, 1, HF_TURN, false, true},
};

typedef struct reader {
    const hf_input *input;
    hf_embedded *result; /* a negative radius marks a node that has no row yet */
    const char *path;
    FILE *file;
    locale_t plain;
    const dialect *dialect;
    uint64_t line_number, first_row_line;
    uint64_t promised_rows; /* by a BFKL header; else 0 */
    uint32_t rows;
    char line[LONGEST_LINE + 1];
} reader;

#define FAIL_AT_LINE(state, error, format, ...)                                                    \
    HF_FAIL((error), HF_BAD_INPUT, "%s:%" PRIu64 ": " format, (state)->path, (state)->line_number, \
            __VA_ARGS__)

static bool is_blank(char byte) {
    return byte == ' ' || byte == '\t' || byte == '\r';
}

/* Leaves the line without its outer blanks. `found` is false at the end of the file. */
static hf_status next_line(reader *state, bool *found, hf_error *error) {
    size_t length = 0;
    int byte;
    state->line_number++;
    while ((byte = getc_unlocked(state->file)) != EOF && byte != '\n') {
        if (!byte || length == LONGEST_LINE)
            return FAIL_AT_LINE(state, error, "%s; a coordinate file is plain UTF-8 text",
                                byte ? "the line is too long" : "there is a zero byte");
        if (length || !is_blank((char)byte)) state->line[length++] = (char)byte;
        if (state->line_number == 1 && length == 3 && !memcmp(state->line, "\xef\xbb\xbf", 3))
            length = 0;
    }
    if (ferror(state->file))
        return HF_FAIL(error, HF_IO, "cannot read %s: %s", state->path, strerror(errno));
    *found = length || byte != EOF;
    while (length && is_blank(state->line[length - 1])) length--;
    state->line[length] = '\0';
    return HF_OK;
}

/* Cuts the last number off the line, which must keep something before it. */
static bool take_number(reader *state, size_t *length, double *number) {
    char *line = state->line, *end;
    size_t start = *length;
    while (start && !is_blank(line[start - 1])) start--;
    *number = strtod_l(line + start, &end, state->plain);
    if (!start || end != line + *length || !isfinite(*number)) return false;
    while (start && is_blank(line[start - 1])) start--;
    line[ *length = start] = '\0';
    return true;
}

static hf_status read_row(reader *state, hf_error *error) {
    const dialect *kind = state->dialect;
    size_t length = strlen(state->line);
    double numbers[MOST_NUMBERS] = {0};
    for (unsigned i = kind->numbers; i--;)
        if (!take_number(state, &length, &numbers[i]))
            return FAIL_AT_LINE(
                state, error, "expected %s, as in a %s file%s", kind->row, kind->name,
                kind->header || state->rows
                    ? ""
                    : "; three columns need the header line node TAB radius TAB angle");
    if (kind->escaped)
        length = hf_name_unescape((hf_word){state->line, length}, state->line).length;
    uint32_t node = hf_id_table_find(&state->input->ids, state->line, length);
    int shown = (int)hf_utf8_span(state->line, hf_min(length, 80));
    if (node == HF_NO_NODE)
        return FAIL_AT_LINE(state, error,
                            "the graph has no node \"%.*s\"; is this file for another graph?",
                            shown, state->line);
    if (state->result->radii[node] >= 0)
        return FAIL_AT_LINE(state, error, "node \"%.*s\" has a row already", shown, state->line);
    if (numbers[kind->radius_at] > LARGEST_RADIUS)
        return FAIL_AT_LINE(state, error, "a radius can be at most %d", LARGEST_RADIUS);
    /* Mercator can put a very large hub below 0. */
    state->result->radii[node] = (float)fmax(0, numbers[kind->radius_at]);
    state->result->angles[node] = hf_wrap_angle(numbers[kind->angle_at] * (HF_TURN / kind->turn));
    state->rows++;
    return HF_OK;
}

static hf_status read_line(reader *state, hf_error *error) {
    if (!state->line[0] || (state->line[0] == '#' && (!state->dialect || state->dialect->comments)))
        return HF_OK;
    if (!state->dialect) {
        state->dialect = dialects;
        while (state->dialect->header && strcmp(state->line, state->dialect->header) != 0)
            state->dialect++;
        state->first_row_line = state->line_number + state->dialect->header_lines;
    } else if (state->line_number < state->first_row_line) {
        state->promised_rows = strtoull(state->line, NULL, 10);
    }
    return state->line_number < state->first_row_line ? HF_OK : read_row(state, error);
}

static hf_status read_rows(reader *state, hf_error *error) {
    for (bool found = true; found;) {
        HF_TRY(next_line(state, &found, error));
        HF_TRY(read_line(state, error));
    }
    if (!state->rows) return HF_FAIL(error, HF_BAD_INPUT, "%s holds no coordinates", state->path);
    if (state->rows < state->promised_rows)
        return HF_FAIL(error, HF_BAD_INPUT,
                       "%s is cut off: it declares %" PRIu64 " nodes and has %u", state->path,
                       state->promised_rows, state->rows);
    return HF_OK;
}

/* Puts the nodes without a row on the rim: at the angle of the nearest node that has one, or else
 * by component in the gap that closes the circle. */
static hf_status place_the_rest(const hf_input *input, hf_embedded *result, hf_error *error) {
    hf_network graph;
    HF_TRY(hf_undirected(input, &graph, error));
    uint32_t *queue = result->order, count = 0;
    double rim = 0, last_angle = 0;
    for (uint32_t v = 0; v < graph.nodes; v++) {
        if (result->radii[v] < 0) continue;
        queue[count++] = v;
        rim = fmax(rim, result->radii[v]);
        last_angle = fmax(last_angle, result->angles[v]);
    }
    double step = (HF_TURN - last_angle) / (graph.nodes + 2.0);
    for (uint32_t next = 0, root = 0, first_apart = HF_NO_NODE; next < graph.nodes; next++) {
        if (next == count) {
            while (result->radii[root] >= 0) root++;
            result->radii[queue[count++] = root] = (float)rim;
            first_apart = (uint32_t)hf_min(first_apart, next);
        }
        uint32_t v = queue[next];
        if (next >= first_apart) result->angles[v] = hf_wrap_angle(last_angle + step * (next + 1));
        for (uint64_t edge = graph.offsets[v]; edge < graph.offsets[v + 1]; edge++) {
            uint32_t other = graph.targets[edge];
            if (result->radii[other] >= 0) continue;
            result->radii[queue[count++] = other] = (float)rim;
            result->angles[other] = result->angles[v];
        }
    }
    hf_network_free(&graph);
    return HF_OK;
}

static hf_status read_file(reader *state, hf_error *error) {
    state->file = fopen(state->path, "re");
    if (!state->file)
        return HF_FAIL(error, HF_IO, "cannot open %s: %s", state->path, strerror(errno));
    state->plain = newlocale(LC_ALL_MASK, "C", NULL);
    hf_status status = state->plain ? read_rows(state, error) : HF_FAIL_MEMORY(error);
    if (state->plain) freelocale(state->plain);
    fclose(state->file);
    return status;
}

hf_status hf_embed_from_file(const hf_input *input, const hf_embed_request *request,
                             hf_embedded *result, hf_error *error) {
    uint32_t nodes = input->lists.nodes;
    result->radii = hf_array(nodes, sizeof(float));
    result->angles = hf_zeros(nodes, sizeof(double));
    if (!result->radii || !result->angles) return HF_FAIL_MEMORY(error);
    for (uint32_t v = 0; v < nodes; v++) result->radii[v] = -1;
    reader state = {.input = input, .result = result, .path = request->coordinates};
    HF_TRY(read_file(&state, error));
    hf_notice(request->observer, "%s: %s coordinates for %u of %u nodes%s", state.path,
              state.dialect->name, state.rows, nodes,
              state.rows < nodes ? "; the others go on the rim" : "");
    if (state.rows < nodes) HF_TRY(place_the_rest(input, result, error));
    return hf_order_by_angle(result, nodes, error);
}
