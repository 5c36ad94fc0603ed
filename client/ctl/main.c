/* hyperfastctl: queries and manages a running hyperfastd. */
#include <ctype.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "print.h"

enum { MAX_TOKEN_FILE = 8192 };
enum {
    TAKES_PAGES = TAKES_JSON | TAKES_LIMIT | TAKES_PAGE_SIZE | TAKES_PAGE_TOKEN,
    TAKES_SELECTION = TAKES_VALUES | TAKES_ORDER | TAKES_WHERE,
    TAKES_WALK = TAKES_JSON | TAKES_DIRECTION | TAKES_BUDGET | TAKES_WHERE | TAKES_WEIGHT,
};

typedef struct remote_command {
    command about;
    command_function *run;
} remote_command;

static const remote_command commands[] = {
    {{"graphs", "", 0, 0, "List the graphs: name, nodes, arcs, bytes, version",
      .groups = TAKES_JSON},
     run_graphs},
    {{"info", "GRAPH", 1, 1, "Show a graph's counts, sizes and capabilities", .groups = TAKES_JSON},
     run_info},
    {{"successors", "GRAPH NODE", 2, 2, "List the nodes that a node points to",
      .groups = TAKES_PAGES | TAKES_SELECTION},
     run_successors},
    {{"predecessors", "GRAPH NODE", 2, 2, "List the nodes that point to a node",
      .groups = TAKES_PAGES | TAKES_SELECTION},
     run_predecessors},
    {{"lists", "GRAPH NODE...", 2, SIZE_MAX, "List many nodes' neighbors: node, neighbor",
      .groups = TAKES_JSON | TAKES_LIMIT | TAKES_PAGE_SIZE | TAKES_DIRECTION | TAKES_SELECTION},
     run_lists},
    {{"degree", "GRAPH NODE", 2, 2, "Count a node's neighbors",
      .groups = TAKES_JSON | TAKES_DIRECTION | TAKES_WHERE},
     run_degree},
    {{"has-arc", "GRAPH FROM TO", 3, 3, "Print true if the arc exists, and else false",
      .groups = TAKES_JSON},
     run_has_arc},
    {{"common", "GRAPH NODE...", 2, SIZE_MAX, "List the neighbors that the nodes share",
      .groups =
          TAKES_PAGES | TAKES_DIRECTION | TAKES_DIRECTIONS | TAKES_WHERE | TAKES_SKIP_UNKNOWN},
     run_common},
    {{"search", "GRAPH [PREFIX]", 1, 2, "List the nodes whose id starts with a prefix",
      .groups = TAKES_PAGES},
     run_search},
    {{"neighborhood", "GRAPH NODE...", 2, SIZE_MAX,
      "List the nodes near some seeds: node, distance",
      .groups = TAKES_WALK | TAKES_NEIGHBORHOOD | TAKES_VALUES | TAKES_SKIP_UNKNOWN},
     run_neighborhood},
    {{"path", "GRAPH FROM TO", 3, 3, "List the nodes of a shortest path",
      .groups = TAKES_WALK | TAKES_MAX_LENGTH},
     run_path},
    {{"related", "GRAPH NODE...", 2, SIZE_MAX, "Recommend nodes near some seeds: node, score",
      .groups = TAKES_WALK | TAKES_LIMIT | TAKES_METHOD | TAKES_SKIP_UNKNOWN},
     run_related},
    {{"top", "GRAPH", 1, 1, "List the nodes of the highest degree: node, degree",
      .groups = TAKES_JSON | TAKES_DIRECTION | TAKES_LIMIT},
     run_top},
    {{"degrees", "GRAPH", 1, 1, "Count the nodes of each degree: degree, count",
      .groups = TAKES_JSON | TAKES_DIRECTION},
     run_degrees},
    {{"load", "GRAPH FILE", 2, 2, "Upload a .hfg file, or - for standard input, and serve it",
      .groups = TAKES_JSON | TAKES_CONDITIONS | TAKES_FORCE},
     run_load},
    {{"unload", "GRAPH", 1, 1, "Stop serving a graph, and delete it from the server",
      .groups = TAKES_JSON | TAKES_CONDITIONS},
     run_unload},
    {{"pull", "GRAPH -o FILE", 1, 1, "Download the snapshot being served", .groups = TAKES_OUTPUT},
     run_pull},
    {{"versions", "GRAPH", 1, 1, "List the kept versions: version, time, nodes, arcs, bytes, state",
      .groups = TAKES_JSON},
     run_versions},
    {{"rollback", "GRAPH [VERSION]", 1, 2, "Serve a kept version, or the one before",
      .groups = TAKES_JSON | TAKES_CONDITIONS},
     run_rollback},
    {{"health", "", 0, 0, "Succeed if the server runs", .groups = TAKES_JSON}, run_health},
    {{"ready", "", 0, 0, "Succeed if the server is ready for queries", .groups = TAKES_JSON},
     run_ready},
    {{"metrics", "", 0, 0, "Print the server's Prometheus metrics", .groups = 0}, run_metrics},
};

static const command *command_at(size_t place) {
    return place < sizeof commands / sizeof *commands ? &commands[place].about : NULL;
}

/* The option if it was given, else the variable if it is set and not empty, else NULL. */
static const char *setting(const char *given, const char *variable) {
    const char *value = getenv(variable);
    return given ? given : value && *value ? value : NULL;
}

static int read_token(hf_client *client, const char *path) {
    char text[MAX_TOKEN_FILE + 1];
    FILE *file = fopen(path, "re");
    size_t size = file ? fread(text, 1, MAX_TOKEN_FILE, file) : 0;
    int reason = !file || ferror(file) ? errno : 0;
    if (file) fclose(file);
    if (reason) {
        say("cannot read the token file %s: %s", path, strerror(reason));
        return EXIT_FAILED;
    }
    bool fits = size < MAX_TOKEN_FILE && !memchr(text, '\0', size);
    while (size && isspace((unsigned char)text[size - 1])) size--;
    text[size] = '\0';
    bool taken = fits && !hf_client_set_token(client, text + strspn(text, " \t\r\n"), NULL);
    explicit_bzero(text, sizeof text);
    if (!taken) say("the token file %s must hold one line of text, the token", path);
    return taken ? EXIT_DONE : EXIT_FAILED;
}

static int configure(hf_client *client, const arguments *given) {
    if (given->has_timeout) {
        hf_client_set_timeout(client, given->timeout_ms);
        hf_client_set_transfer_timeout(client, given->timeout_ms);
    }
    if (given->has_retries) hf_client_set_retries(client, given->retries);
    hf_client_error error;
    if (hf_client_set_ca_file(client, setting(given->ca_file, "HYPERFAST_CA_FILE"), &error))
        return report(&error);
    const char *token_file = setting(given->token_file, "HYPERFAST_TOKEN_FILE");
    return token_file ? read_token(client, token_file) : EXIT_DONE;
}

static int run(const arguments *given) {
    hf_client *client;
    hf_client_error error;
    hf_client_code code =
        hf_client_new(setting(given->server, "HYPERFAST_SERVER"), &client, &error);
    if (code == HF_CLIENT_INVALID_ARGUMENT) usage_error(&given->call, "%s", error.message);
    if (code) return report(&error);
    const remote_command *chosen = (const remote_command *)given->call.command;
    int status = configure(client, given);
    if (status == EXIT_DONE) status = chosen->run(client, given);
    table_end();
    hf_client_free(client);
    return status;
}

static int flush_results(int status) {
    if (fflush(stdout) == 0 && !ferror(stdout)) return status;
    say("cannot write standard output: %s", strerror(errno));
    return EXIT_FAILED;
}

static const program hyperfastctl = {
    .name = "hyperfastctl",
    .version = hf_client_version,
    .whole = {.operands = "COMMAND [OPERAND...]",
              .summary = "Queries and manages a running hyperfastd"},
    .command_at = command_at,
    .lists_operands = true,
    .flush = flush_results,
    .empty_values = true,
    .negative_operands = true,
    .equals_for_letter = true,
};

int main(int argc, const char **argv) {
    signal(SIGXFSZ, SIG_IGN); /* A limit on file size is then an error like a full disk. */
    arguments given;
    parse_arguments(invoke(&hyperfastctl, argc, argv), &given);
    return flush_results(run(&given));
}
