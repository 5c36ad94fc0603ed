#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/table.h"
#include "tool.h"

enum { NAME_WIDTH = 15 };

/* One fact in both of its forms. A fact without `text` is a number. */
typedef struct fact {
    const char *key, *label;
    uint64_t number;
    const char *text, *json;
} fact;

static fact word(const char *key, const char *label, const char *text) {
    return (fact){key, label, .text = text};
}

static fact truth(const char *key, bool value) {
    return (fact){key, key, .text = value ? "yes" : "no", .json = value ? "true" : "false"};
}

static void print_fact(const fact *item, bool json) {
    if (json)
        printf("  \"%s\": ", item->key);
    else
        printf("%-16s", item->label);
    if (!item->text)
        printf("%" PRIu64, item->number);
    else if (json && !item->json)
        printf("\"%s\"", item->text);
    else
        fputs(json ? item->json : item->text, stdout);
    puts(json ? "," : "");
}

static void print_facts(const hf_info *info, bool json) {
    char checksum[17];
    snprintf(checksum, sizeof checksum, "%016" PRIx64, info->checksum);
    const fact facts[] = {
        {"nodes", "nodes", .number = info->nodes},
        {"arcs", "arcs", .number = info->arcs},
        {"bytes", "bytes", .number = info->bytes},
        {"max_degree", "largest degree", .number = info->max_degree},
        word("id_kind", "ids", info->id_kind == HF_IDS_NAME ? "name" : "integer"),
        truth("symmetric", info->symmetric),
        truth("predecessors", info->predecessors),
        truth("relabelled", info->relabelled),
        truth("archive", info->archive),
        word("model", "model", hf_model_name(info->model)),
        {"rings", "rings", .number = info->rings},
        word("index", "index", info->index == HF_INDEX_INTERVAL ? "interval" : "restart"),
        {"stride", "stride", .number = info->stride},
        {"format_version", "format version", .number = info->format_version},
        word("checksum", "checksum", checksum),
    };
    for (size_t i = 0; i < sizeof facts / sizeof *facts; i++) print_fact(&facts[i], json);
}

/* ---- Columns ---- */

/* Labels may hold anything. With these escapes they are JSON, and safe on a terminal. */
static void print_quoted(const char *text) {
    putchar('"');
    for (; *text; text++) {
        if ((unsigned char)*text < ' ' || *text == 0x7f)
            printf("\\u%04x", (unsigned)*text);
        else
            printf("%s%c", *text == '"' || *text == '\\' ? "\\" : "", *text);
    }
    putchar('"');
}

static void print_bound(const hf_column *column, int64_t value, bool json) {
    char text[HF_MAX_NAME + 1];
    hf_value_text(column, value, text);
    if (json || column->type == HF_TYPE_LABEL)
        print_quoted(text);
    else
        fputs(text, stdout);
}

/* The bounds are strings, since a JSON number need not hold them exactly. */
static void print_json_column(const hf_info *info, const hf_column *column) {
    fputs("    {\"name\": ", stdout);
    print_quoted(column->name);
    printf(", \"type\": \"%s\", \"missing\": %" PRIu64, hf_type_name(column->type),
           column->missing);
    if (column->type == HF_TYPE_LABEL) printf(", \"labels\": %" PRIu32, column->labels);
    for (int most = 0; most < 2; most++) {
        printf(", \"%s\": ", most ? "most" : "least");
        if (column->missing == info->arcs)
            fputs("null", stdout);
        else
            print_bound(column, most ? column->most : column->least, true);
    }
    printf(", \"bytes\": %" PRIu64 "}%s\n", column->bytes,
           column->index + 1 < info->columns ? "," : "");
}

/* A file gets names padded to a fixed number of bytes. On a terminal they line up, whatever their
 * length and script. */
static void print_name(const hf_graph *graph, const char *name) {
    size_t (*measure)(const char *) = isatty(STDOUT_FILENO) ? text_width : strlen;
    size_t width = NAME_WIDTH, own = measure(name);
    for (uint32_t i = 0; measure == text_width && i < hf_graph_info(graph)->columns; i++) {
        size_t other = measure(hf_column_at(graph, i)->name);
        if (other > width) width = other;
    }
    printf("%s%*s ", name, own < width ? (int)(width - own) : 0, "");
}

static void print_text_column(const hf_graph *graph, const hf_column *column) {
    const hf_info *info = hf_graph_info(graph);
    print_name(graph, column->name);
    printf("%-8s%12" PRIu64 "%12" PRIu64, hf_type_name(column->type), column->missing,
           column->bytes);
    if (column->missing < info->arcs) {
        fputs("  ", stdout);
        print_bound(column, column->least, false);
        fputs(" to ", stdout);
        print_bound(column, column->most, false);
    }
    if (column->labels) printf(", %" PRIu32 " in all", column->labels);
    putchar('\n');
}

/* ---- The whole ---- */

static void print_json(const hf_graph *graph, const part *parts, size_t count) {
    const hf_info *info = hf_graph_info(graph);
    puts("{");
    print_facts(info, true);
    if (info->columns) puts("  \"columns\": [");
    for (uint32_t i = 0; i < info->columns; i++) print_json_column(info, hf_column_at(graph, i));
    if (info->columns) puts("  ],");
    printf("  \"bits_per_arc\": %.4f,\n  \"sizes\": {", bits_per_arc(info, info->bytes));
    for (size_t i = 0; i < count; i++)
        printf("%s\"%s\": %" PRIu64, i ? ", " : "", parts[i].name, parts[i].bytes);
    puts("}\n}");
}

static void print_part(const hf_info *info, part row) {
    printf("%-10s%14" PRIu64 "%14.3f%8.1f%%\n", row.name, row.bytes, bits_per_arc(info, row.bytes),
           100 * (double)row.bytes / (double)info->bytes);
}

static void print_text(const hf_graph *graph, const part *parts, size_t count) {
    const hf_info *info = hf_graph_info(graph);
    print_facts(info, false);
    if (info->columns) {
        putchar('\n');
        print_name(graph, "column");
        printf("%-8s%12s%12s  %s\n", "type", "missing", "bytes", "values");
    }
    for (uint32_t i = 0; i < info->columns; i++) print_text_column(graph, hf_column_at(graph, i));
    printf("\n%-10s%14s%14s%9s\n", "part", "bytes", "bits per arc", "share");
    for (size_t i = 0; i < count; i++) print_part(info, parts[i]);
    print_part(info, (part){"total", info->bytes});
}

static int run(invocation *call) {
    bool json = false;
    parse_options(call, (const option[]){JSON_OPTION(&json), {0}});
    hf_error error;
    hf_graph *graph;
    hf_status status = hf_open(call->words[0], 0, &graph, &error);
    if (status != HF_OK) return finish(status, &error);
    part parts[MAX_PARTS];
    size_t count = list_parts(hf_graph_info(graph), parts);
    (json ? print_json : print_text)(graph, parts, count);
    hf_close(graph);
    return EXIT_DONE;
}

const command info_command = {
    .name = "info",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Show a .hfg file's counts, settings, columns and size by part",
    .run = run,
};
