/* graphs, info, health, ready and metrics. */
#include <inttypes.h>

#include "commands.h"
#include "print.h"

static void print_column_json(const hf_client_column_info *column) {
    printf("{\"name\":");
    print_json_text(column->name);
    printf(",\"type\":");
    print_json_text(column->type);
    printf(",\"scale\":%" PRIu32 ",\"missing\":%" PRIu64 ",\"least\":", column->scale,
           column->missing);
    print_json_text(column->least);
    printf(",\"most\":");
    print_json_text(column->most);
    printf(",\"labels\":%" PRIu32 ",\"bytes\":%" PRIu64 "}", column->labels, column->bytes);
}

void print_graph_json(const hf_client_graph *graph) {
    printf("{\"name\":");
    print_json_text(graph->name);
    printf(",\"version\":");
    print_json_text(graph->version);
    printf(",\"nodes\":%" PRIu64 ",\"arcs\":%" PRIu64 ",\"bytes\":%" PRIu64, graph->nodes,
           graph->arcs, graph->bytes);
    printf(",\"sizes\":{\"header\":%" PRIu64 ",\"model\":%" PRIu64 ",\"rings\":%" PRIu64
           ",\"lists\":%" PRIu64 ",\"index\":%" PRIu64 ",\"ids\":%" PRIu64
           ",\"transpose\":%" PRIu64,
           graph->sizes.header, graph->sizes.model, graph->sizes.rings, graph->sizes.lists,
           graph->sizes.index, graph->sizes.ids, graph->sizes.transpose);
    if (graph->sizes.values) printf(",\"values\":%" PRIu64, graph->sizes.values);
    printf("},\"maxDegree\":%" PRIu64 ",\"integerIds\":%s,\"symmetric\":%s,\"predecessors\":%s",
           graph->max_degree, json_bool(graph->integer_ids), json_bool(graph->symmetric),
           json_bool(graph->predecessors));
    printf(",\"relabelled\":%s,\"archive\":%s,\"model\":", json_bool(graph->relabelled),
           json_bool(graph->archive));
    print_json_text(graph->model);
    printf(",\"index\":");
    print_json_text(graph->index);
    printf(",\"stride\":%" PRIu32 ",\"formatVersion\":%" PRIu32, graph->stride,
           graph->format_version);
    for (size_t i = 0; hf_client_column_at(graph, i); i++) {
        fputs(i ? "," : ",\"columns\":[", stdout);
        print_column_json(hf_client_column_at(graph, i));
    }
    fputs(hf_client_column_at(graph, 0) ? "]}" : "}", stdout);
}

static void print_text_row(const char *label, const char *text) {
    printf("%-16s", label);
    print_field(stdout, text, '\n');
}

static void print_number_row(const char *label, uint64_t number) {
    printf("%-16s%" PRIu64 "\n", label, number);
}

static void print_column_row(const hf_client_column_info *column) {
    printf("%-16s", "column");
    print_field(stdout, column->name, ':');
    putchar(' ');
    print_field(stdout, column->type, ',');
    if (*column->most) {
        printf(" from ");
        print_field(stdout, column->least, ' ');
        printf("to ");
        print_field(stdout, column->most, ',');
    }
    printf(" %" PRIu64 " missing, %" PRIu64 " bytes\n", column->missing, column->bytes);
}

static void print_graph_rows(const hf_client_graph *graph) {
    print_text_row("name", graph->name);
    print_text_row("version", graph->version);
    print_number_row("nodes", graph->nodes);
    print_number_row("arcs", graph->arcs);
    print_number_row("max degree", graph->max_degree);
    print_number_row("bytes", graph->bytes);
    print_number_row("  header", graph->sizes.header);
    print_number_row("  model", graph->sizes.model);
    print_number_row("  rings", graph->sizes.rings);
    print_number_row("  lists", graph->sizes.lists);
    print_number_row("  index", graph->sizes.index);
    print_number_row("  ids", graph->sizes.ids);
    print_number_row("  transpose", graph->sizes.transpose);
    if (graph->sizes.values) print_number_row("  values", graph->sizes.values);
    print_text_row("ids", graph->integer_ids ? "integers" : "names");
    print_text_row("symmetric", graph->symmetric ? "yes" : "no");
    print_text_row("predecessors", graph->predecessors ? "yes" : "no");
    print_text_row("relabelled", graph->relabelled ? "yes" : "no");
    print_text_row("archive", graph->archive ? "yes" : "no");
    print_text_row("model", graph->model);
    print_text_row("index", graph->index);
    print_number_row("stride", graph->stride);
    print_number_row("format version", graph->format_version);
    for (size_t i = 0; hf_client_column_at(graph, i); i++)
        print_column_row(hf_client_column_at(graph, i));
}

int run_info(hf_client *client, const arguments *given) {
    hf_client_graph *graph;
    hf_client_error error;
    if (hf_client_get_graph(client, given->words[0], &graph, &error)) return report(&error);
    if (given->json) {
        print_graph_json(graph);
        putchar('\n');
    } else {
        print_graph_rows(graph);
    }
    hf_client_reply_free(graph);
    return EXIT_DONE;
}

static void print_catalog_json(const hf_client_catalog *catalog) {
    printf("{\"graphs\":[");
    for (size_t i = 0; i < catalog->graph_count; i++) {
        if (i) putchar(',');
        print_graph_json(catalog->graphs[i]);
    }
    printf("],\"refused\":[");
    for (size_t i = 0; i < catalog->refused_count; i++) {
        printf("%s{\"name\":", i ? "," : "");
        print_json_text(catalog->refused[i]->name);
        printf(",\"reason\":");
        print_json_text(catalog->refused[i]->reason);
        putchar('}');
    }
    puts("]}");
}

static void print_catalog_lines(const hf_client_catalog *catalog) {
    table_begin("name\tnodes\tarcs\tbytes\tversion", NULL);
    for (size_t i = 0; i < catalog->graph_count; i++) {
        const hf_client_graph *graph = catalog->graphs[i];
        print_cell(graph->name);
        print_count_cell(graph->nodes);
        print_count_cell(graph->arcs);
        print_count_cell(graph->bytes);
        print_cell(graph->version);
        table_end_row();
    }
    table_flush();
    for (size_t i = 0; i < catalog->refused_count; i++) {
        fputs("hyperfastctl: the server refused a file for ", stderr);
        print_field(stderr, catalog->refused[i]->name, ':');
        fputc(' ', stderr);
        print_field(stderr, catalog->refused[i]->reason, '\n');
    }
}

int run_graphs(hf_client *client, const arguments *given) {
    hf_client_catalog *catalog;
    hf_client_error error;
    if (hf_client_list_graphs(client, &catalog, &error)) return report(&error);
    (given->json ? print_catalog_json : print_catalog_lines)(catalog);
    hf_client_reply_free(catalog);
    return EXIT_DONE;
}

static int print_ok(const arguments *given) {
    puts(given->json ? "{\"status\":\"ok\"}" : "ok");
    return EXIT_DONE;
}

int run_health(hf_client *client, const arguments *given) {
    hf_client_error error;
    return hf_client_health(client, &error) ? report(&error) : print_ok(given);
}

int run_ready(hf_client *client, const arguments *given) {
    hf_client_error error;
    return hf_client_ready(client, &error) ? report(&error) : print_ok(given);
}

int run_metrics(hf_client *client, const arguments *given) {
    (void)given;
    char *text;
    hf_client_error error;
    if (hf_client_metrics(client, &text, &error)) return report(&error);
    fputs(text, stdout);
    hf_client_reply_free(text);
    return EXIT_DONE;
}
