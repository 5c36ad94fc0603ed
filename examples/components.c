/* Counts the connected components of a .hfg file, whatever the direction of its arcs.
 *
 * It shows how to go through a whole graph: read the lists in batches by position, keep arrays by
 * position, and look up ids only at the end. Beside the mapped file it holds 8 bytes a node. */
#include <hyperfast.h>
#include <stdio.h>
#include <stdlib.h>

enum { BATCH = 256 };

/* A union-find forest, with a member for each position. Only a root's size counts. */
typedef struct member {
    uint32_t parent, size;
} member;

static uint32_t find_root(member *forest, uint32_t position) {
    while (forest[position].parent != position) {
        forest[position].parent = forest[forest[position].parent].parent;
        position = forest[position].parent;
    }
    return position;
}

static void join(member *forest, uint32_t source, uint32_t target) {
    uint32_t a = find_root(forest, source), b = find_root(forest, target);
    if (a == b) return;
    uint32_t larger = forest[a].size >= forest[b].size ? a : b, smaller = larger == a ? b : a;
    forest[smaller].parent = larger;
    forest[larger].size += forest[smaller].size;
}

static hf_status join_all(const hf_graph *graph, member *forest, uint32_t nodes, hf_error *error) {
    hf_cursor *cursor = NULL;
    hf_status status = hf_cursor_new(&cursor, error);
    for (uint32_t next = 0; !status && next < nodes;) {
        uint32_t positions[BATCH];
        hf_list lists[BATCH];
        size_t count = 0;
        while (count < BATCH && next < nodes) positions[count++] = next++;
        status = hf_lists_at(graph, cursor, HF_OUT, positions, count, lists, error);
        for (size_t i = 0; !status && i < count; i++)
            for (size_t j = 0; j < lists[i].count; j++)
                join(forest, positions[i], lists[i].items[j]);
    }
    hf_cursor_free(cursor);
    return status;
}

static void report(const hf_graph *graph, member *forest, uint32_t nodes) {
    uint32_t components = 0, largest = 0;
    for (uint32_t position = 0; position < nodes; position++) {
        components += forest[position].parent == position;
        if (forest[position].size > forest[largest].size) largest = position;
    }
    printf("components: %u\n", components);
    if (!nodes) return;
    char id[HF_MAX_NAME + 1];
    hf_id_text(graph, hf_node_at(graph, largest), id);
    printf("largest: %u nodes, among them %s\n", forest[largest].size, id);
}

static hf_status count_components(const hf_graph *graph, hf_error *error) {
    uint32_t nodes = (uint32_t)hf_graph_info(graph)->nodes;
    member *forest = calloc((size_t)nodes + 1, sizeof *forest);
    if (!forest) {
        *error = (hf_error){HF_NO_MEMORY, "out of memory"};
        return error->status;
    }
    for (uint32_t position = 0; position < nodes; position++)
        forest[position] = (member){position, 1};
    hf_status status = join_all(graph, forest, nodes, error);
    if (!status) report(graph, forest, nodes);
    free(forest);
    return status;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: components FILE.hfg\n");
        return 2;
    }
    hf_graph *graph = NULL;
    hf_error error;
    hf_status status = hf_open(argv[1], 0, &graph, &error);
    if (!status) status = count_components(graph, &error);
    if (status) fprintf(stderr, "components: %s\n", error.message);
    hf_close(graph);
    return status ? 1 : 0;
}
