#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "workspace.h"

/* NEW less its folder and its ending, and then `ending`. */
static const char *name_after(const char *path, const char *ending, char name[PATH_MAX]) {
    const char *slash = strrchr(path, '/'), *base = slash ? slash + 1 : path;
    size_t length = strlen(base);
    if (length > 4 && !strcmp(base + length - 4, ".hfg")) length -= 4;
    snprintf(name, PATH_MAX, "%.*s%s", (int)length, base, ending);
    return name;
}

static void print_counts(const hf_changes *changes, bool json) {
    const struct {
        const char *key, *label;
        uint64_t count;
    } rows[] = {{"arcs_added", "arcs added", changes->arcs_added},
                {"arcs_removed", "arcs removed", changes->arcs_removed},
                {"arcs_revalued", "arcs revalued", changes->arcs_revalued},
                {"nodes_added", "nodes added", changes->nodes_added},
                {"nodes_removed", "nodes removed", changes->nodes_removed}};
    clear_progress();
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        if (json)
            printf("%s\"%s\": %" PRIu64, i ? ", " : "{", rows[i].key, rows[i].count);
        else
            printf("%-16s%" PRIu64 "\n", rows[i].label, rows[i].count);
    if (json) puts("}");
}

static void check_outputs(const invocation *call, const char *add, const char *remove) {
    if (!strcmp(add, "-") || !strcmp(remove, "-"))
        usage_error(call, "standard output gets the counts; name a file after --add and --remove");
    if (!strcmp(add, remove)) usage_error(call, "--add and --remove need two different files");
    protect_input(call, add, remove);
    protect_operands(call, add);
    protect_operands(call, remove);
}

static int run(invocation *call) {
    char names[2][PATH_MAX];
    const char *add = NULL, *remove = NULL;
    bool json = false, counts_only = false;
    hf_export_options write = {0};
    workspace_words workspace = {0};
    const option options[] = {
        {"add", "FILE", "gets the arcs to add or to revalue (default: NEW.add.tsv)", .text = &add},
        {"remove", "FILE", "gets the arcs to remove (default: NEW.remove.tsv)", .text = &remove},
        {"counts-only", NULL, "write neither file", .flag = &counts_only},
        {"format", "NAME", "edges, csv or tsv (default: by each file's ending)",
         .text = &write.format},
        JSON_OPTION(&json),
        WORKSPACE_OPTIONS(&workspace),
        THREADS_OPTION(&write.threads),
        QUIET_OPTION,
        {0},
    };
    parse_options(call, options);
    if (counts_only && (add || remove))
        usage_error(call, "--counts-only goes with neither --add nor --remove");
    if (!counts_only) {
        if (!add) add = name_after(call->words[1], ".add.tsv", names[0]);
        if (!remove) remove = name_after(call->words[1], ".remove.tsv", names[1]);
        check_outputs(call, add, remove);
    }
    write.workspace = settle_workspace(call, &workspace);
    write.observer = make_observer();

    hf_error error;
    hf_changes changes;
    hf_graph *before = NULL, *after = NULL;
    hf_status status = hf_open(call->words[0], HF_OPEN_RELEASE_PAGES, &before, &error);
    if (status == HF_OK) status = hf_open(call->words[1], HF_OPEN_RELEASE_PAGES, &after, &error);
    if (status == HF_OK) status = hf_diff(before, after, remove, add, &write, &changes, &error);
    hf_close(before);
    hf_close(after);
    if (status == HF_OK) print_counts(&changes, json);
    if (status == HF_OK && !counts_only)
        notice("update takes them as --add %s --remove %s", add, remove);
    return finish(status, &error);
}

const command diff_command = {
    .name = "diff",
    .operands = "OLD.hfg NEW.hfg",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "Write the two files with which update makes one graph into another",
    .details = "The counts go to standard output. Graphs are compared by their ids and values, "
               "however they were compressed.",
    .run = run,
};
