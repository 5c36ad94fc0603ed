#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "workspace.h"

typedef struct request {
    const char *output;
    word_list added, removed;
    hf_read_options read;
    hf_update_options options;
    bool no_values;
} request;

static hf_status read_changes(const request *ask, const hf_graph *graph, hf_input **removed,
                              hf_input **added, hf_error *error) {
    hf_read_options bare = ask->read;
    bare.values = "";
    bare.repeats = bare.count = NULL;
    hf_status status = HF_OK;
    if (ask->added.count)
        status = hf_read_changes(graph, ask->added.words, ask->added.count,
                                 ask->no_values ? &bare : &ask->read, added, error);
    if (status != HF_OK || !ask->removed.count) return status;
    return hf_read_changes(graph, ask->removed.words, ask->removed.count, &bare, removed, error);
}

static void tell_of_changes(const hf_changes *changes, const char *output) {
    notice("arcs: %" PRIu64 " removed, %" PRIu64 " added, %" PRIu64
           " with new values; nodes: %" PRIu64 " removed, %" PRIu64 " added",
           changes->arcs_removed, changes->arcs_added, changes->arcs_revalued,
           changes->nodes_removed, changes->nodes_added);
    if (changes->arcs_absent)
        notice("%" PRIu64 " %s to remove did not exist", changes->arcs_absent,
               changes->arcs_absent == 1 ? "arc" : "arcs");
    if (changes->arcs_present)
        notice("%" PRIu64 " %s to add existed already", changes->arcs_present,
               changes->arcs_present == 1 ? "arc" : "arcs");
    if (changes->aged)
        notice("the order of %s has aged: %" PRIu64
               " arcs have changed since its nodes were placed, and a fresh compress would "
               "probably pay",
               output, changes->arcs_since_embedding);
}

static hf_status update(request *ask, const char *path, hf_changes *changes, hf_error *error) {
    hf_graph *graph = NULL;
    hf_input *removed = NULL, *added = NULL;
    hf_status status = hf_open(path, HF_OPEN_RELEASE_PAGES, &graph, error);
    if (status == HF_OK) status = read_changes(ask, graph, &removed, &added, error);
    if (status == HF_OK)
        status = hf_update(graph, removed, added, ask->output, &ask->options, changes, error);
    hf_input_free(removed);
    hf_input_free(added);
    hf_close(graph);
    return status;
}

static void check_request(const invocation *call, const request *ask) {
    size_t from_standard_input = 0;
    const word_list *lists[] = {&ask->added, &ask->removed};
    for (size_t i = 0; i < 2; i++)
        for (size_t j = 0; j < lists[i]->count; j++) {
            protect_input(call, lists[i]->words[j], ask->output);
            from_standard_input += !strcmp(lists[i]->words[j], "-");
        }
    if (from_standard_input > 1) usage_error(call, "only one file can be standard input");
    if (ask->no_values && (ask->read.values || ask->read.count))
        usage_error(call, "--no-values goes with neither --values nor --count");
    protect_terminal(call, ask->output);
}

static int run(invocation *call) {
    request ask = {0};
    workspace_words workspace = {0};
    parse_options(
        call,
        (const option[]){
            OUTPUT_OPTION(&ask.output, true, "the .hfg file to write, which may be OLD"),
            {"add", "FILE", "arcs to add, or whose values to replace; may repeat",
             .list = &ask.added, .most = MAX_REPEATS},
            {"remove", "FILE",
             "arcs to remove, and nodes to remove with all their arcs; may repeat",
             .list = &ask.removed, .most = MAX_REPEATS},
            INPUT_OPTIONS(&ask.read),
            VALUE_OPTIONS(&ask.read),
            {"no-values", NULL, "the added arcs have no values, and those that exist keep theirs",
             .flag = &ask.no_values},
            WORKSPACE_OPTIONS(&workspace),
            THREADS_OPTION(&ask.options.threads),
            QUIET_OPTION,
            {0},
        });
    check_request(call, &ask);
    ask.read.threads = ask.options.threads;
    ask.read.workspace = ask.options.workspace = settle_workspace(call, &workspace);
    ask.read.observer = ask.options.observer = make_observer();

    double start = seconds_now();
    hf_error error;
    hf_changes changes;
    hf_status status = update(&ask, call->words[0], &changes, &error);
    if (status == HF_OK) tell_of_changes(&changes, ask.output);
    if (status == HF_OK) summarise(ask.output, seconds_now() - start);
    return finish(status, &error);
}

const command update_command = {
    .name = "update",
    .operands = "OLD.hfg --add FILE --remove FILE -o NEW.hfg",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Apply changes to a .hfg file, without embedding it again",
    .details = "Removals come first. NEW keeps the order and the settings of OLD. The files are "
               "read as compress reads them, and added arcs bring values for the columns of OLD.",
    .run = run,
};
