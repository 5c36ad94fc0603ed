#include <criterion/criterion.h>

#include "embed/louvain.h"
#include "embed/undirected.h"

enum { CLIQUES = 6, SIZE = 8, NODES = CLIQUES * SIZE };

Test(louvain, finds_the_cliques_of_a_ring) {
    hf_builder *builder;
    hf_input *input;
    cr_assert_eq(hf_builder_new(&builder, NULL), HF_OK);
    for (uint32_t v = 0; v < NODES; v++) {
        for (uint32_t u = v % CLIQUES; u <= v; u += CLIQUES)
            hf_builder_add_arc(builder, v, u, NULL);
        if (v < CLIQUES) hf_builder_add_arc(builder, v, (v + 1) % CLIQUES, NULL);
    }
    cr_assert_eq(hf_builder_finish(builder, false, &input, NULL), HF_OK);
    hf_network graph, communities;
    uint32_t groups[NODES];
    cr_assert_eq(hf_undirected(input, &graph, NULL), HF_OK);
    cr_assert_eq(hf_louvain(&graph, (hf_louvain_rules){1, NULL, true}, groups, &communities, NULL),
                 HF_OK);
    cr_assert_eq(communities.nodes, CLIQUES);
    for (uint32_t v = 0; v < NODES; v++) cr_expect_eq(groups[v], v % CLIQUES);
    for (uint32_t group = 0; group < CLIQUES; group++) {
        cr_expect_eq(hf_network_degree(&communities, group), 2);
        cr_expect_eq(communities.volumes[group], SIZE * (SIZE - 1) + 2);
    }
    hf_network_free(&communities);
    hf_network_free(&graph);
    hf_input_free(input);
    hf_builder_free(builder);
}
