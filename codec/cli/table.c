#include "table.h"

#include <assert.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

/* Rows are held and measured a batch at a time, so a long list takes no more memory than a short
 * one. A later batch can only widen a column. */
enum { MAX_TITLES = 8, MAX_COLUMNS = MAX_TITLES + MAX_REPEATS, BATCH_ROWS = 10000, GAP = 2 };

typedef struct column {
    size_t width;
    bool has_words; /* it is flush left; one of whole numbers is flush right */
} column;

static struct {
    const char *titles[MAX_COLUMNS]; /* each up to a tab or its end */
    column columns[MAX_COLUMNS];
    size_t column_count;
    bool started, titled, uses_nul;
    size_t cells_in_row;

    /* Only on a terminal: the cells of `rows` whole rows, each closed by a NUL. */
    FILE *held;
    char *text;
    size_t size, rows;
} table;

/* ---- Text on a terminal ---- */

static bool is_control(char byte) {
    return (unsigned char)byte < ' ' || byte == 0x7f;
}

/* The programs run in the C locale, which knows no widths. A byte that starts no character counts
 * as the one sign that a terminal shows for it. */
size_t text_width(const char *text) {
    static locale_t utf8;
    if (!utf8) utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t before = uselocale(utf8);
    size_t width = 0;
    for (size_t left = strlen(text), size; left; text += size, left -= size) {
        wchar_t character;
        size = mbrtowc(&character, text, left, &(mbstate_t){0});
        int columns = size <= left ? wcwidth(character) : -1;
        if (size > left) size = 1;
        width += is_control(*text) ? strlen("\\x00") : columns < 0 ? 1 : (size_t)columns;
    }
    uselocale(before);
    return width;
}

static bool is_whole_number(const char *text) {
    text += *text == '-';
    return !text[strspn(text, "0123456789")];
}

/* `*owed` is the spaces that are due before any further text, so no line ends with some. */
static void print_cell(size_t place, const char *text, size_t *owed) {
    const column *within = &table.columns[place];
    size_t spare = within->width - text_width(text);
    if (!within->has_words) *owed += spare;
    if (*text) printf("%*s", (int)*owed, ""), *owed = 0;
    for (; *text; text++) printf(is_control(*text) ? "\\x%02x" : "%c", *text);
    *owed += GAP + (within->has_words ? spare : 0);
    if (place + 1 == table.column_count) putchar('\n'), *owed = 0;
}

/* ---- Batches ---- */

static void widen(size_t place, const char *text) {
    size_t width = text_width(text);
    if (width > table.columns[place].width) table.columns[place].width = width;
}

static void print_titles(void) {
    size_t owed = 0;
    for (size_t place = 0; place < table.column_count; place++) {
        char title[128];
        const char *start = table.titles[place];
        snprintf(title, sizeof title, "%.*s", (int)strcspn(start, "\t"), start);
        widen(place, title);
        print_cell(place, title, &owed);
    }
    table.titled = true;
}

static void print_batch(void) {
    size_t cells = table.rows * table.column_count, owed = 0;
    const char *cell = table.text;
    for (size_t i = 0; i < cells; i++, cell += strlen(cell) + 1) {
        widen(i % table.column_count, cell);
        table.columns[i % table.column_count].has_words |= !is_whole_number(cell);
    }
    if (!table.titled) print_titles();
    cell = table.text;
    for (size_t i = 0; i < cells; i++, cell += strlen(cell) + 1)
        print_cell(i % table.column_count, cell, &owed);
}

static void release_batch(void) {
    if (!table.rows) return;
    if (fflush(table.held) != 0 || ferror(table.held)) {
        perror("cannot hold the table");
        exit(EXIT_FAILURE);
    }
    print_batch();
    rewind(table.held);
    table.rows = 0;
}

/* ---- Rows ---- */

void table_begin(const char *titles, const word_list *more) {
    assert(!table.started && !table.column_count);
    do {
        assert(table.column_count < MAX_TITLES);
        table.titles[table.column_count++] = titles;
        titles += strcspn(titles, "\t");
    } while (*titles++);
    for (size_t i = 0; more && i < more->count; i++)
        table.titles[table.column_count++] = more->words[i];
}

void table_use_nul(void) {
    table.uses_nul = true;
}

FILE *table_cell(void) {
    if (!table.started && !table.uses_nul && table.column_count > 1 && isatty(STDOUT_FILENO))
        table.held = open_memstream(&table.text, &table.size);
    table.started = true;
    FILE *out = table.held ? table.held : stdout;
    if (table.cells_in_row++) putc_unlocked(table.held ? '\0' : '\t', out);
    return out;
}

bool table_end_row(void) {
    while (table.held && table.cells_in_row < table.column_count) table_cell();
    table.cells_in_row = 0;
    putc_unlocked(table.held || table.uses_nul ? '\0' : '\n', table.held ? table.held : stdout);
    if (table.held && ++table.rows == BATCH_ROWS) release_batch();
    return !ferror(stdout);
}

void table_flush(void) {
    release_batch();
    fflush(stdout);
}

void table_end(void) {
    release_batch();
    if (table.held) fclose(table.held);
    free(table.text);
    memset(&table, 0, sizeof table);
}
