/* load, unload, pull, versions and rollback. */
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "commands.h"
#include "print.h"

/* A line of progress on a terminal. */
typedef struct meter {
    const char *verb;
    const char *when_done; /* what the wait after the last byte is for */
    uint64_t shown_megabytes;
    bool drawn;
} meter;

static bool draw_meter(void *context, uint64_t done, uint64_t total) {
    meter *self = context;
    uint64_t megabytes = done / 1000000;
    bool finished = done == total && self->drawn;
    if (megabytes == self->shown_megabytes && !finished) return true;
    fprintf(stderr, "\r\033[K%s %" PRIu64, self->verb, megabytes);
    if (total) fprintf(stderr, " of %" PRIu64, total / 1000000);
    fprintf(stderr, " MB%s", finished && total ? self->when_done : "");
    self->shown_megabytes = megabytes;
    self->drawn = true;
    return true;
}

static void start_meter(hf_client *client, meter *self) {
    if (isatty(STDERR_FILENO)) hf_client_set_progress(client, draw_meter, self);
}

static void stop_meter(hf_client *client, const meter *self) {
    hf_client_set_progress(client, NULL, NULL);
    if (self->drawn) fputs("\r\033[K", stderr);
}

/* Frees the reply. */
static int print_served(const arguments *given, hf_client_graph *graph) {
    if (given->json) {
        print_graph_json(graph);
        putchar('\n');
    } else {
        printf("serving %s: %" PRIu64 " nodes, %" PRIu64 " arcs, %" PRIu64 " bytes, version ",
               given->words[0], graph->nodes, graph->arcs, graph->bytes);
        print_field(stdout, graph->version, '\n');
    }
    hf_client_reply_free(graph);
    return EXIT_DONE;
}

int run_load(hf_client *client, const arguments *given) {
    const char *name = given->words[0], *path = given->words[1];
    hf_client_graph *graph;
    hf_client_error error;
    hf_client_conditions conditions = given->conditions;
    conditions.force = given->force;
    meter progress = {.verb = "sent", .when_done = "; the server is verifying it"};
    start_meter(client, &progress);
    hf_client_code code =
        strcmp(path, "-") == 0
            ? hf_client_load_fd_if(client, name, STDIN_FILENO, &conditions, &graph, &error)
            : hf_client_load_if(client, name, path, &conditions, &graph, &error);
    stop_meter(client, &progress);
    return code ? report(&error) : print_served(given, graph);
}

int run_unload(hf_client *client, const arguments *given) {
    hf_client_error error;
    if (hf_client_unload_if(client, given->words[0], &given->conditions, &error))
        return report(&error);
    if (given->json) puts("{}");
    return EXIT_DONE;
}

int run_pull(hf_client *client, const arguments *given) {
    const char *name = given->words[0];
    bool to_output = strcmp(given->output, "-") == 0;
    if (to_output && isatty(STDOUT_FILENO))
        usage_error(&given->call, "a snapshot is not text; give -o a file, or redirect the output");
    hf_client_error error;
    meter progress = {.verb = "received", .when_done = ""};
    start_meter(client, &progress);
    hf_client_code code = to_output ? hf_client_pull_fd(client, name, STDOUT_FILENO, &error)
                                    : hf_client_pull(client, name, given->output, &error);
    stop_meter(client, &progress);
    return code ? report(&error) : EXIT_DONE;
}

static void print_kept_json(const hf_client_kept *kept, bool continued) {
    printf("%s{\"version\":", continued ? "," : "");
    print_json_text(kept->version);
    printf(",\"served\":%s,\"time\":", json_bool(kept->served));
    print_json_text(kept->time);
    printf(",\"nodes\":%" PRIu64 ",\"arcs\":%" PRIu64 ",\"bytes\":%" PRIu64 "}", kept->nodes,
           kept->arcs, kept->bytes);
}

static void print_kept_line(const hf_client_kept *kept) {
    print_cell(kept->version);
    print_cell(kept->time);
    print_count_cell(kept->nodes);
    print_count_cell(kept->arcs);
    print_count_cell(kept->bytes);
    print_cell(kept->served ? "served" : "kept");
    table_end_row();
}

int run_versions(hf_client *client, const arguments *given) {
    hf_client_history *history;
    hf_client_error error;
    if (hf_client_versions(client, given->words[0], &history, &error)) return report(&error);
    table_begin("version\ttime\tnodes\tarcs\tbytes\tstate", NULL);
    if (given->json) fputs("{\"versions\":[", stdout);
    for (size_t i = 0; i < history->count; i++) {
        if (given->json)
            print_kept_json(history->versions[i], i > 0);
        else
            print_kept_line(history->versions[i]);
    }
    if (given->json) puts("]}");
    hf_client_reply_free(history);
    return EXIT_DONE;
}

int run_rollback(hf_client *client, const arguments *given) {
    const char *version = given->word_count > 1 ? given->words[1] : NULL;
    hf_client_graph *graph;
    hf_client_error error;
    return hf_client_rollback(client, given->words[0], version, &given->conditions, &graph, &error)
               ? report(&error)
               : print_served(given, graph);
}
