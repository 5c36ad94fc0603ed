/* hyperfastd's command line. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/log_sink.h"
#include "cli/options.h"
#include "daemon.h"
#include "net/address.h"

static const program hyperfastd = {
    .name = "hyperfastd",
    .version = hf_version,
    .whole = {.operands = "[PATH...]",
              .most_operands = SIZE_MAX,
              .summary = "Serves HyperFast graphs over HTTP",
              .details =
                  "A PATH is a .hfg file or a folder of them, and a graph is named after its "
                  "file, less the ending. Changed files are picked up while it runs.\n\n"
                  "Tokens and the TLS certificate are read again when their files change. "
                  "SIGHUP reloads them and the graphs at once. SIGTERM stops gracefully. "
                  "hyperfastd(1) describes the settings."},
    .like_getopt = true,
    .empty_values = true,
};

typedef struct arguments {
    const char *config, *listen, *admin_token_file, *read_token_file;
    uint32_t threads;
    bool has_threads, check;
    char *const *paths;
    size_t path_count;
    const char **follows; /* GRAPH=URL; it has room for every argument */
    size_t follow_count;
} arguments;

static void take_listen(const invocation *call, const option *entry, const char *text) {
    failure error;
    address unused;
    if (!address_parse(text, &unused, &error) && error.code == CODE_INVALID_ARGUMENT)
        usage_error(call, "%s", error.message);
    *(const char **)entry->into = text;
}

/* The message leaves the text out, since a URL may hold a secret. */
static void take_follow(const invocation *call, const option *entry, const char *text) {
    arguments *given = entry->into;
    if (!strchr(text, '=')) usage_error(call, "--follow takes GRAPH=URL");
    given->follows[given->follow_count++] = text;
}

/* Names may be abbreviated, so a new one must not start as a released abbreviation does. */
static void parse_arguments(int argc, const char **argv, arguments *given) {
    const option options[] = {
        {"config", "FILE", "read JSON settings; options and PATHs override them",
         .text = &given->config},
        {"listen", "HOST:PORT", "default 127.0.0.1:7470; port 0 picks a free one",
         .take = take_listen, .into = &given->listen},
        {"threads", "N", "event loops; default one per core", .number = &given->threads,
         .most = SETTINGS_MAX_THREADS, .given = &given->has_threads},
        {"admin-token-file", "FILE", "allow uploads, unloads and rollbacks with this token",
         .text = &given->admin_token_file},
        {"read-token-file", "FILE", "require this token for queries",
         .text = &given->read_token_file},
        {"follow", "GRAPH=URL", "keep a graph equal to the file at an http, https or s3 URL",
         .take = take_follow, .into = given},
        {"check", NULL, "check the settings and exit", .flag = &given->check},
        {0},
    };
    invocation call = invoke(&hyperfastd, argc, argv);
    parse_options(&call, options);
    given->paths = (char *const *)call.words;
    given->path_count = call.count;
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

int main(int argc, const char **argv) {
    arguments given = {.follows = calloc((size_t)argc + 1, sizeof *given.follows)};
    if (!given.follows) return fputs("hyperfastd: out of memory\n", stderr), EXIT_FAILED;
    parse_arguments(argc, argv, &given);
    int status = run(&given);
    free(given.follows);
    return status;
}
