/* Matrix Market: an entry in row i and column j is an arc from i to j. */
#include "common/bits.h"
#include "import/readers.h"
#include "import/roster.h"
#include "source/id_text.h"

typedef struct matrix {
    bool dense, symmetric, skew, hermitian;
    unsigned values;    /* in each entry */
    unsigned takers[2]; /* of those */
    unsigned negated;   /* the takers whose sign changes across the diagonal */
    uint64_t rows, columns, entries, size_line;
    uint64_t first_id;             /* of row 1 */
    uint64_t noted[3], noted_line; /* the last comment that could be the line of sizes */
} matrix;

/* Takes the banner's first word off a comment. */
static bool take_banner(hf_word *comment) {
    return hf_word_in(hf_word_take(comment), "%%MatrixMarket %MatrixMarket");
}

bool hf_is_matrix_market(hf_scanner preview) {
    while (hf_next_content(&preview, "") && *preview.next == '%') {
        hf_word comment = hf_rest_of_line(&preview);
        if (take_banner(&comment)) return true;
    }
    return false;
}

static hf_status read_banner(hf_scanner *text, hf_word words, matrix *header) {
    header->values = 1;
    for (hf_word word; (word = hf_word_take(&words)).length;) {
        if (!hf_word_in(word, "matrix coordinate array real double integer complex pattern "
                              "general symmetric skew-symmetric hermitian"))
            return HF_MALFORMED(text, "'%s' is no kind of Matrix Market matrix",
                                hf_show(word).text);
        header->dense |= hf_word_in(word, "array");
        header->skew |= hf_word_in(word, "skew-symmetric");
        header->hermitian |= hf_word_in(word, "hermitian");
        header->symmetric |= hf_word_in(word, "symmetric skew-symmetric hermitian");
        if (hf_word_in(word, "pattern")) header->values = 0;
        if (hf_word_in(word, "complex")) header->values = 2;
    }
    if (header->dense && !header->values) return HF_MALFORMED(text, "an array cannot be a pattern");
    return text->status;
}

static bool take_sizes(hf_word words, uint64_t sizes[3]) {
    for (int i = 0; i < 3; i++)
        if (!hf_count_parse(hf_word_take(&words), &sizes[i])) return false;
    return !hf_word_take(&words).length;
}

static hf_status read_comment(hf_reading *reading, matrix *header) {
    hf_scanner *text = &reading->text;
    if (hf_word_starts(hf_word_between(text->next, text->end), HF_FIRST_ID_MARKER)) {
        text->next += strlen(HF_FIRST_ID_MARKER);
        return hf_expect_number(text, "the first id", 0, UINT64_MAX, &header->first_id);
    }
    if (hf_word_starts(hf_word_between(text->next, text->end), HF_ROW_ID_MARKER)) {
        text->next += strlen(HF_ROW_ID_MARKER);
        hf_use_labels(reading);
        return hf_declare_escaped_node(reading, reading->roster.declared + 1,
                                       hf_rest_of_line(text));
    }
    hf_word comment = hf_rest_of_line(text);
    uint64_t sizes[3];
    if (comment.length && take_sizes((hf_word){comment.text + 1, comment.length - 1}, sizes) &&
        sizes[0] == sizes[1] && sizes[0] <= HF_MAX_NODES) {
        memcpy(header->noted, sizes, sizeof sizes);
        header->noted_line = text->line;
    }
    return take_banner(&comment) ? read_banner(text, comment, header) : text->status;
}

/* Some collections have the sizes in a comment only, so that the line at hand is an entry. */
static bool has_sizes_in_comment(hf_scanner *text, const matrix *header) {
    if (!header->noted_line || header->dense) return false;
    hf_scanner line = hf_preview(text);
    uint64_t sizes[3];
    return !take_sizes(hf_rest_of_line(&line), sizes) ||
           (sizes[0] != sizes[1] && hf_max(sizes[0], sizes[1]) <= header->noted[0]);
}

static hf_status read_sizes(hf_reading *reading, matrix *header) {
    hf_scanner *text = &reading->text;
    if (has_sizes_in_comment(text, header)) {
        header->rows = header->columns = header->noted[0];
        header->entries = header->noted[2];
        header->size_line = header->noted_line;
        text->started = false;
        hf_remark(reading, "the sizes are taken from a comment");
        return HF_OK;
    }
    header->size_line = text->line;
    HF_TRY(hf_expect_number(text, "the number of rows", 0, HF_MAX_NODES, &header->rows));
    HF_TRY(hf_expect_number(text, "the number of columns", 0, HF_MAX_NODES, &header->columns));
    uint64_t rows = header->rows;
    if (!header->dense)
        return hf_expect_number(text, "the number of entries", 0, UINT64_MAX, &header->entries);
    header->entries = header->symmetric ? rows * (header->skew ? rows - 1 : rows + 1) / 2
                                        : rows * header->columns;
    return HF_OK;
}

static hf_status read_header(hf_reading *reading, matrix *header) {
    hf_scanner *text = &reading->text;
    while (hf_next_content(text, "") && *text->next == '%') HF_TRY(read_comment(reading, header));
    HF_TRY(read_sizes(reading, header));
    uint64_t rows = header->rows;
    bool own_ids = reading->relabel || header->first_id != 1;
    if ((header->symmetric || own_ids) && rows != header->columns)
        return HF_MALFORMED(text, "a matrix that is symmetric or has ids must be square");
    if ((rows && header->first_id > UINT64_MAX - (rows - 1)) ||
        (reading->relabel && (header->first_id != 1 || reading->roster.declared != rows)))
        return HF_MALFORMED(text, "the ids in the comments do not fit the number of rows");
    reading->two_sided = rows != header->columns || (reading->options->bipartite && !own_ids);
    if (reading->two_sided && header->symmetric)
        return HF_MALFORMED(text, "a symmetric matrix has no two sides: leave out --bipartite");
    return HF_OK;
}

static hf_status offer_values(hf_reading *reading, matrix *header) {
    hf_extras *extras = &reading->extras;
    unsigned *takers = header->takers;
    if (header->values == 1) takers[0] = hf_offer_weight(extras);
    if (header->values == 2) {
        takers[0] = hf_offer(extras, HF_WEIGHT_PLACE, hf_word_of("real"));
        takers[1] = hf_offer(extras, HF_WEIGHT_PLACE + 1, hf_word_of("imaginary"));
    }
    header->negated = header->skew ? takers[0] | takers[1] : header->hermitian ? takers[1] : 0;
    return header->entries ? hf_check_extras(extras, reading->name, reading->error) : HF_OK;
}

static hf_status read_values(hf_reading *reading, const matrix *header, bool *zero) {
    hf_scanner *text = &reading->text;
    *zero = true;
    for (unsigned i = 0; i < header->values; i++) {
        hf_word value = hf_next_word(text);
        if (!value.length)
            return HF_MALFORMED(text, "the entry has no value: the line is cut off, or the banner "
                                      "should say 'pattern'");
        if (header->dense && !hf_is_number(value.text, value.length))
            return HF_MALFORMED(text, "'%s' is not a number", hf_show(value).text);
        *zero = *zero && header->dense && hf_is_zero(value);
        if (header->takers[i]) HF_TRY(hf_put_cell(&reading->extras, header->takers[i], value));
    }
    return HF_OK;
}

static hf_status add_entry(hf_reading *reading, const matrix *header, hf_item item, uint64_t from,
                           uint64_t to) {
    if (!header->negated || item != HF_ITEM_EDGE || from == to)
        return hf_add_link(reading, item, from, to);
    HF_TRY(hf_add_link(reading, HF_ITEM_ARC, from, to));
    hf_negate_cells(&reading->extras, header->negated);
    return hf_add_link(reading, HF_ITEM_ARC, to, from);
}

/* An array goes column by column, and a symmetric one starts each at or below the diagonal. */
static void step_in_array(const matrix *header, uint64_t *row, uint64_t *column) {
    if (*column && ++*row <= header->rows) return;
    ++*column;
    *row = header->symmetric ? *column + header->skew : 1;
}

static hf_status read_entries(hf_reading *reading, matrix *header) {
    hf_scanner *text = &reading->text;
    hf_item item = hf_link_item(reading, header->symmetric ? HF_SAYS_UNDIRECTED : HF_SAYS_DIRECTED);
    uint64_t count = 0, row = 0, column = 0, shift = header->first_id - 1;
    while (hf_next_content(text, "%")) {
        do {
            if (header->dense) {
                step_in_array(header, &row, &column);
            } else {
                HF_TRY(hf_expect_number(text, "the row", 1, header->rows, &row));
                HF_TRY(hf_expect_number(text, "the column", 1, header->columns, &column));
            }
            bool zero;
            HF_TRY(read_values(reading, header, &zero));
            if (++count <= header->entries && !(header->dense && zero))
                HF_TRY(add_entry(reading, header, item, row + shift, column + shift));
        } while (header->dense && !hf_at_line_end(text));
        reading->extras.others |= !hf_at_line_end(text);
    }
    return hf_check_count(reading, "entries", header->entries, count, header->size_line);
}

hf_status hf_read_matrix_market(hf_reading *reading) {
    matrix header = {.first_id = 1};
    HF_TRY(read_header(reading, &header));
    HF_TRY(offer_values(reading, &header));
    HF_TRY(read_entries(reading, &header));
    hf_describe(reading, "Matrix Market, from row to column");
    HF_TRY(hf_add_declared_nodes(reading, 0, header.first_id, header.rows, header.size_line));
    if (!reading->two_sided) return HF_OK;
    return hf_add_declared_nodes(reading, 1, 1, header.columns, header.size_line);
}
