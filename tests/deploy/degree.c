/* Built by install_test.py against the installed library. */
#include <hyperfast.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    if (argc != 3) return fprintf(stderr, "usage: degree FILE NODE\n"), 2;
    hf_graph *graph = NULL;
    hf_query *query = NULL;
    hf_error error;
    uint32_t node = 0;
    size_t degree = 0;
    hf_status status = hf_open(argv[1], 0, &graph, &error);
    if (!status) status = hf_find(graph, argv[2], strlen(argv[2]), &node, &error);
    if (!status) status = hf_query_new(NULL, &query, &error);
    if (!status) status = hf_degree(graph, query, HF_OUT, node, &degree, &error);
    if (status)
        fprintf(stderr, "%s\n", error.message);
    else
        printf("%zu\n", degree);
    hf_query_free(query);
    hf_close(graph);
    return status ? 1 : 0;
}
