/* A file's size by part. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "tool.h"

size_t list_parts(const hf_info *info, part parts[MAX_PARTS]) {
    const hf_sizes *sizes = &info->sizes;
    const part all[MAX_PARTS] = {
        {"lists", sizes->lists},   {"rings", sizes->rings},   {"index", sizes->index},
        {"ids", sizes->ids},       {"model", sizes->model},   {"transpose", sizes->transpose},
        {"header", sizes->header}, {"values", sizes->values},
    };
    memcpy(parts, all, sizeof all);
    return info->columns ? MAX_PARTS : MAX_PARTS - 1;
}

double bits_per_arc(const hf_info *info, uint64_t bytes) {
    return info->arcs ? 8 * (double)bytes / (double)info->arcs : 0;
}

static void print_shares(const hf_info *info) {
    part parts[MAX_PARTS];
    size_t count = list_parts(info, parts);
    for (size_t i = 0; i < count; i++)
        if (parts[i].bytes || strcmp(parts[i].name, "transpose") != 0)
            fprintf(stderr, "%s%s %.1f%%", i ? ", " : "  ", parts[i].name,
                    100 * (double)parts[i].bytes / (double)info->bytes);
    fputc('\n', stderr);
}

void summarise(const char *path, double seconds) {
    /* What went into a pipe cannot be read back. */
    struct stat file;
    if (quiet || !strcmp(path, "-") || stat(path, &file) != 0 || !S_ISREG(file.st_mode)) return;
    hf_graph *graph;
    if (hf_open(path, HF_OPEN_SKIP_CHECKSUMS, &graph, NULL) != HF_OK) return;
    const hf_info *info = hf_graph_info(graph);
    clear_progress();
    fprintf(stderr, "%s: %" PRIu64 " nodes, %" PRIu64 " arcs, %" PRIu64 " bytes, ", path,
            info->nodes, info->arcs, info->bytes);
    if (info->arcs) fprintf(stderr, "%.2f bits per arc, ", bits_per_arc(info, info->bytes));
    fprintf(stderr, "%.2f s\n", seconds);
    print_shares(info);
    hf_close(graph);
}
