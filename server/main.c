/* hyperfastd's command line. */
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/log_sink.h"
#include "base/text.h"
#include "daemon.h"
#include "net/address.h"

enum { EXIT_DONE, EXIT_FAILED, EXIT_USAGE, CARRY_ON };

static const char help[] =
    "Usage: hyperfastd [OPTION...] [PATH...]\n"
    "Serves HyperFast graphs over HTTP. A PATH is a .hfg file or a folder of them, and a graph is\n"
    "named after its file, less the ending. Changed files are picked up while it runs.\n"
    "\n"
    "  --config FILE            read JSON settings; options and PATHs override them\n"
    "  --listen HOST:PORT       default 127.0.0.1:7470; port 0 picks a free one\n"
    "  --threads N              event loops; default one per core\n"
    "  --admin-token-file FILE  allow uploads, unloads and rollbacks with this token\n"
    "  --read-token-file FILE   require this token for queries\n"
    "  --follow GRAPH=URL       keep a graph equal to the file at an http, https or s3 URL\n"
    "  --check                  check the settings and exit\n"
    "  --help, --version\n"
    "\n"
    "Tokens and the TLS certificate are read again when their files change. SIGHUP reloads them\n"
    "and the graphs at once. SIGTERM stops gracefully.\n"
    "hyperfastd(1) describes the settings.\n";

typedef struct arguments {
    const char *config, *listen, *admin_token_file, *read_token_file;
    uint64_t threads;
    bool has_threads, check;
    char **paths;
    size_t path_count;
    const char **follows; /* GRAPH=URL; it has room for every argument */
    size_t follow_count;
} arguments;

static int fail_usage(const char *message) {
    if (message) fprintf(stderr, "hyperfastd: %s\n", message);
    fputs("Try 'hyperfastd --help'.\n", stderr);
    return EXIT_USAGE;
}

static int take_option(arguments *given, int option) {
    failure error;
    address unused;
    switch (option) {
    case 'c':
        given->config = optarg;
        return CARRY_ON;
    case 'l':
        given->listen = optarg;
        bool ok = address_parse(optarg, &unused, &error) || error.code != CODE_INVALID_ARGUMENT;
        return ok ? CARRY_ON : fail_usage(error.message);
    case 't':
        given->has_threads = text_to_number(optarg, SETTINGS_MAX_THREADS, &given->threads);
        return given->has_threads ? CARRY_ON : fail_usage("--threads takes a number up to 1024");
    case 'a':
        given->admin_token_file = optarg;
        return CARRY_ON;
    case 'r':
        given->read_token_file = optarg;
        return CARRY_ON;
    case 'f':
        given->follows[given->follow_count++] = optarg;
        return strchr(optarg, '=') ? CARRY_ON : fail_usage("--follow takes GRAPH=URL");
    case 'k':
        given->check = true;
        return CARRY_ON;
    case 'h':
        fputs(help, stdout);
        return EXIT_DONE;
    case 'v':
        printf("hyperfastd %s\n", hf_version());
        return EXIT_DONE;
    default:
        return fail_usage(NULL); /* getopt has said why */
    }
}

static int parse_arguments(int argc, char **argv, arguments *given) {
    static const struct option options[] = {{"config", required_argument, NULL, 'c'},
                                            {"listen", required_argument, NULL, 'l'},
                                            {"threads", required_argument, NULL, 't'},
                                            {"admin-token-file", required_argument, NULL, 'a'},
                                            {"read-token-file", required_argument, NULL, 'r'},
                                            {"follow", required_argument, NULL, 'f'},
                                            {"check", no_argument, NULL, 'k'},
                                            {"help", no_argument, NULL, 'h'},
                                            {"version", no_argument, NULL, 'v'},
                                            {0}};
    for (int option; (option = getopt_long(argc, argv, "h", options, NULL)) != -1;) {
        int status = take_option(given, option);
        if (status != CARRY_ON) return status;
    }
    given->paths = argv + optind;
    given->path_count = (size_t)(argc - optind);
    return CARRY_ON;
}

static bool override(char **member, const char *text) {
    return !text || settings_set_text(member, text);
}

static bool configure(settings *config, const arguments *given, failure *error) {
    if (given->config && !settings_read(config, given->config, error)) return false;
    if (given->has_threads) config->threads = given->threads;
    bool ok =
        override(&config->listen, given->listen) &&
        override(&config->admin_token_file, given->admin_token_file) &&
        override(&config->read_token_file, given->read_token_file) &&
        (!given->path_count || settings_set_list(&config->paths, given->paths, given->path_count));
    for (size_t i = 0; ok && i < given->follow_count; i++) {
        const char *pair = given->follows[i];
        size_t size = strcspn(pair, "=");
        ok = settings_set_pair(&config->follow, pair, size, pair + size + 1);
    }
    return ok ? settings_finish(config, error) : FAIL_MEMORY(error);
}

/* After the log's lines, and like them without waiting for a reader. */
static void say_failure(const failure *error) {
    char line[sizeof error->message + sizeof "hyperfastd: \n"];
    log_sink_put(line, (size_t)snprintf(line, sizeof line, "hyperfastd: %s\n", error->message));
}

static int run(const arguments *given) {
    settings config;
    failure error;
    settings_init(&config);
    bool ok = log_sink_start(&error) && configure(&config, given, &error) &&
              (given->check ? daemon_check : daemon_run)(&config, &error);
    settings_free(&config);
    if (!ok) say_failure(&error);
    log_sink_stop();
    return ok ? EXIT_DONE : EXIT_FAILED;
}

int main(int argc, char **argv) {
    arguments given = {.follows = calloc((size_t)argc + 1, sizeof *given.follows)};
    if (!given.follows) return fputs("hyperfastd: out of memory\n", stderr), EXIT_FAILED;
    int status = parse_arguments(argc, argv, &given);
    if (status == CARRY_ON) status = run(&given);
    free(given.follows);
    return status;
}
