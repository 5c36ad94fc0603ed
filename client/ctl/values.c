#include "values.h"

#include <float.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "print.h"

static bool is_type(const hf_client_column *column, const char *type) {
    return strcmp(column->type, type) == 0;
}

/* ---- Rows ---- */

static int64_t power_of_ten(uint32_t scale) {
    int64_t power = 1;
    while (scale--) power *= 10;
    return power;
}

static void print_fraction(FILE *out, uint64_t fraction, uint32_t places) {
    if (!fraction) return;
    for (; fraction % 10 == 0; fraction /= 10) places--;
    fprintf(out, ".%0*" PRIu64, (int)places, fraction);
}

static void print_decimal(FILE *out, int64_t scaled, uint32_t scale) {
    uint64_t size = scaled < 0 ? -(uint64_t)scaled : (uint64_t)scaled;
    uint64_t unit = (uint64_t)power_of_ten(scale);
    fprintf(out, "%s%" PRIu64, scaled < 0 ? "-" : "", size / unit);
    print_fraction(out, size % unit, scale);
}

static void print_time(FILE *out, int64_t ticks, uint32_t scale) {
    int64_t unit = power_of_ten(scale), fraction = ticks % unit;
    time_t seconds = (time_t)(ticks / unit - (fraction < 0));
    struct tm parts = {0};
    gmtime_r(&seconds, &parts);
    fprintf(out, "%04lld-%02d-%02dT%02d:%02d:%02d", parts.tm_year + 1900LL, parts.tm_mon + 1,
            parts.tm_mday, parts.tm_hour, parts.tm_min, parts.tm_sec);
    print_fraction(out, (uint64_t)(fraction < 0 ? fraction + unit : fraction), scale);
    fputc('Z', out);
}

void end_row_with_values(const hf_client_columns *columns, size_t index) {
    for (size_t c = 0; c < columns->count; c++) {
        const hf_client_column *column = columns->items[c];
        FILE *out = table_cell();
        if (column->missing[index]) continue;
        if (is_type(column, "time"))
            print_time(out, column->integers[index], column->scale);
        else if (column->integers)
            print_decimal(out, column->integers[index], column->scale);
        else if (column->numbers)
            print_real(out, column->numbers[index]);
        else
            print_field(out, column->labels[index], '\0');
    }
    table_end_row();
}

/* ---- JSON ---- */

enum { HEAD, NUMBERS, INTEGERS, LABELS, MISSING, PARTS };

typedef struct gathered_column {
    struct {
        FILE *out;
        char *text;
        size_t size;
        bool used;
    } parts[PARTS];
    uint32_t scale;
} gathered_column;

static bool open_column(gathered_column *into, const hf_client_column *column) {
    for (size_t part = 0; part < PARTS; part++) {
        into->parts[part].out = open_memstream(&into->parts[part].text, &into->parts[part].size);
        if (!into->parts[part].out) return false;
    }
    into->parts[NUMBERS].used = is_type(column, "decimal") || is_type(column, "float");
    into->parts[INTEGERS].used = is_type(column, "integer") || is_type(column, "time");
    into->parts[LABELS].used = is_type(column, "label");
    into->parts[MISSING].used = true;
    into->scale = column->scale;
    FILE *head = into->parts[HEAD].out;
    fputs("{\"name\":", head);
    write_json_text(head, column->name);
    fputs(",\"type\":", head);
    write_json_text(head, column->type);
    return true;
}

/* Each item follows a comma, and the first of those is not printed. */
static FILE *next_item(gathered_column *into, size_t part) {
    into->parts[part].used = true;
    putc_unlocked(',', into->parts[part].out);
    return into->parts[part].out;
}

static void write_json_integer(FILE *out, int64_t integer) {
    const int64_t rounded = INT64_C(1) << DBL_MANT_DIG;
    bool quoted = integer >= rounded || integer <= -rounded;
    fprintf(out, quoted ? "\"%" PRId64 "\"" : "%" PRId64, integer);
}

static bool add_entries(gathered_column *into, const hf_client_column *column, size_t before) {
    for (size_t i = 0; i < column->count; i++) {
        if (column->numbers) write_json_real(next_item(into, NUMBERS), column->numbers[i]);
        if (column->integers) write_json_integer(next_item(into, INTEGERS), column->integers[i]);
        if (column->labels) write_json_text(next_item(into, LABELS), column->labels[i]);
        if (column->missing[i]) fprintf(next_item(into, MISSING), "%zu", before + i);
    }
    for (size_t part = 0; part < PARTS; part++)
        if (fflush(into->parts[part].out) != 0 || ferror(into->parts[part].out)) return false;
    return true;
}

static bool open_columns(gathered_columns *gathered, const hf_client_columns *page) {
    gathered->items = calloc(page->count, sizeof *gathered->items);
    if (!gathered->items) return false;
    gathered->count = page->count;
    for (size_t c = 0; c < page->count; c++)
        if (!open_column(&gathered->items[c], page->items[c])) return false;
    return true;
}

bool gather_columns(gathered_columns *gathered, const hf_client_columns *page) {
    if (gathered->items && gathered->count != page->count) {
        say("the server's pages have different columns");
        return false;
    }
    if (!page->count) return true;
    bool ok = gathered->items || open_columns(gathered, page);
    for (size_t c = 0; ok && c < page->count; c++)
        ok = add_entries(&gathered->items[c], page->items[c], gathered->entries);
    gathered->entries += page->items[0]->count;
    if (!ok) say("out of memory; without --json the values are printed as they come");
    return ok;
}

void print_columns_json(const gathered_columns *gathered) {
    static const char *const keys[PARTS] = {"", "numbers", "integers", "labels", "missing"};
    for (size_t c = 0; c < gathered->count; c++) {
        const gathered_column *column = &gathered->items[c];
        printf("%s%s", c ? "," : ",\"columns\":[", column->parts[HEAD].text);
        for (size_t part = NUMBERS; part < PARTS; part++) {
            if (!column->parts[part].used) continue;
            printf(",\"%s\":[", keys[part]);
            if (column->parts[part].size) fputs(column->parts[part].text + 1, stdout);
            putchar(']');
        }
        printf(",\"scale\":%" PRIu32 "}", column->scale);
    }
    if (gathered->count) putchar(']');
}

void free_columns(gathered_columns *gathered) {
    for (size_t c = 0; c < gathered->count; c++) {
        for (size_t part = 0; part < PARTS; part++) {
            if (gathered->items[c].parts[part].out) fclose(gathered->items[c].parts[part].out);
            free(gathered->items[c].parts[part].text);
        }
    }
    free(gathered->items);
    *gathered = (gathered_columns){0};
}

void print_unknown(const arguments *given, const hf_client_ids *unknown) {
    if (!given->skip_unknown) return;
    if (given->json) {
        printf(",\"unknown\":[");
        print_json_ids(unknown, false);
        putchar(']');
        return;
    }
    for (size_t i = 0; i < unknown->count; i++) {
        fputs("hyperfastctl: skipped the unknown node ", stderr);
        print_field(stderr, unknown->texts[i], '\n');
    }
}
