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

static const command commands[] = {
    {"graphs", "", "list the graphs: name, nodes, arcs, bytes, version", 0, 0, TAKES_JSON,
     run_graphs},
    {"info", "GRAPH", "show a graph's counts, sizes and capabilities", 1, 1, TAKES_JSON, run_info},
    {"successors", "GRAPH NODE", "list the nodes that a node points to", 2, 2,
     TAKES_PAGES | TAKES_SELECTION, run_successors},
    {"predecessors", "GRAPH NODE", "list the nodes that point to a node", 2, 2,
     TAKES_PAGES | TAKES_SELECTION, run_predecessors},
    {"lists", "GRAPH NODE...", "list many nodes' neighbors: node, neighbor", 2, SIZE_MAX,
     TAKES_JSON | TAKES_LIMIT | TAKES_PAGE_SIZE | TAKES_DIRECTION | TAKES_SELECTION, run_lists},
    {"degree", "GRAPH NODE", "count a node's neighbors", 2, 2,
     TAKES_JSON | TAKES_DIRECTION | TAKES_WHERE, run_degree},
    {"has-arc", "GRAPH FROM TO", "print true if the arc exists, and else false", 3, 3, TAKES_JSON,
     run_has_arc},
    {"common", "GRAPH NODE...", "list the neighbors that the nodes share", 2, SIZE_MAX,
     TAKES_PAGES | TAKES_DIRECTION | TAKES_DIRECTIONS | TAKES_WHERE | TAKES_SKIP_UNKNOWN,
     run_common},
    {"search", "GRAPH [PREFIX]", "list the nodes whose id starts with a prefix", 1, 2, TAKES_PAGES,
     run_search},
    {"neighborhood", "GRAPH NODE...", "list the nodes near some seeds: node, distance", 2, SIZE_MAX,
     TAKES_WALK | TAKES_NEIGHBORHOOD | TAKES_VALUES | TAKES_SKIP_UNKNOWN, run_neighborhood},
    {"path", "GRAPH FROM TO", "list the nodes of a shortest path", 3, 3,
     TAKES_WALK | TAKES_MAX_LENGTH, run_path},
    {"related", "GRAPH NODE...", "recommend nodes near some seeds: node, score", 2, SIZE_MAX,
     TAKES_WALK | TAKES_LIMIT | TAKES_METHOD | TAKES_SKIP_UNKNOWN, run_related},
    {"top", "GRAPH", "list the nodes of the highest degree: node, degree", 1, 1,
     TAKES_JSON | TAKES_DIRECTION | TAKES_LIMIT, run_top},
    {"degrees", "GRAPH", "count the nodes of each degree: degree, count", 1, 1,
     TAKES_JSON | TAKES_DIRECTION, run_degrees},
    {"load", "GRAPH FILE", "upload a .hfg file, or - for standard input, and serve it", 2, 2,
     TAKES_JSON | TAKES_CONDITIONS | TAKES_FORCE, run_load},
    {"unload", "GRAPH", "stop serving a graph, and delete it from the server", 1, 1,
     TAKES_JSON | TAKES_CONDITIONS, run_unload},
    {"pull", "GRAPH -o FILE", "download the snapshot being served", 1, 1, TAKES_OUTPUT, run_pull},
    {"versions", "GRAPH", "list the kept versions: version, time, nodes, arcs, bytes, state", 1, 1,
     TAKES_JSON, run_versions},
    {"rollback", "GRAPH [VERSION]", "serve a kept version, or the one before", 1, 2,
     TAKES_JSON | TAKES_CONDITIONS, run_rollback},
    {"health", "", "succeed if the server runs", 0, 0, TAKES_JSON, run_health},
    {"ready", "", "succeed if the server is ready for queries", 0, 0, TAKES_JSON, run_ready},
    {"metrics", "", "print the server's Prometheus metrics", 0, 0, 0, run_metrics},
    {0},
};

/* The option if it was given, else the variable if it is set and not empty, else NULL. */
static const char *setting(const char *option, const char *variable) {
    const char *value = getenv(variable);
    return option ? option : value && *value ? value : NULL;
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
    if (given->timeout_ms.given) {
        hf_client_set_timeout(client, given->timeout_ms.value);
        hf_client_set_transfer_timeout(client, given->timeout_ms.value);
    }
    if (given->retries.given) hf_client_set_retries(client, (unsigned)given->retries.value);
    hf_client_error error;
    if (hf_client_set_ca_file(client, setting(given->ca_file, "HYPERFAST_CA_FILE"), &error))
        return report(&error);
    const char *token_file = setting(given->token_file, "HYPERFAST_TOKEN_FILE");
    return token_file ? read_token(client, token_file) : EXIT_DONE;
}

static int run(const command *chosen, const arguments *given) {
    hf_client *client;
    hf_client_error error;
    if (hf_client_new(setting(given->server, "HYPERFAST_SERVER"), &client, &error))
        return error.code == HF_CLIENT_INVALID_ARGUMENT ? usage_error("%s", error.message)
                                                        : report(&error);
    int status = configure(client, given);
    if (status == EXIT_DONE) status = chosen->run(client, given);
    hf_client_free(client);
    return status;
}

int main(int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN); /* A limit on file size is then an error like a full disk. */
    const command *chosen;
    arguments given;
    int status = parse_arguments(argc, argv, commands, &chosen, &given);
    if (status != EXIT_DONE) return status;
    if (given.help) {
        print_help(stdout, commands, chosen);
    } else if (given.version) {
        printf("hyperfastctl %s\n", hf_client_version());
    } else if (chosen) {
        status = run(chosen, &given);
    } else {
        print_help(stderr, commands, NULL);
        status = EXIT_USAGE;
    }
    if (fflush(stdout) == 0 && !ferror(stdout)) return status;
    say("cannot write standard output: %s", strerror(errno));
    return EXIT_FAILED;
}
