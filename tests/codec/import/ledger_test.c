/* Declarations and labels that lie in scratch files. */
#include <stdio.h>

#include "cases.h"
#include "files.h"
#include "shapes.h"
#include "squeeze.h"

TestSuite(ledger, .fini = test_remove_folder);

/* Such a graph is written with a label for each numbered node. */
Test(ledger, names_come_back_through_any_amount_of_memory) {
    hf_compress_options quick = {HF_MODEL_FAST, .embedder = "input"};
    for (uint64_t seed = 0; seed < 8; seed++) {
        test_squeeze(0);
        hf_input *input = test_graph(SHAPE_DISCONNECTED, 400, IDS_NAMES, seed), *back, whole;
        hf_graph *graph;
        hf_error error;
        const char *path = test_path(seed % 2 ? "g.mtx" : "g.graph");
        cr_assert_eq(hf_compress(input, test_path("g.hfg"), &quick, NULL), HF_OK);
        cr_assert_eq(hf_open(test_path("g.hfg"), 0, &graph, NULL), HF_OK);
        cr_assert_eq(hf_export(graph, path, NULL, NULL), HF_OK);
        test_squeeze(500 << seed);
        uint64_t files = test_scratch_files();
        cr_assert_eq(hf_read(&path, 1, NULL, &back, &error), HF_OK, "%s", error.message);
        cr_assert_gt(test_scratch_files(), files);
        cr_assert_eq(hf_input_load(back, &whole, NULL), HF_OK);
        test_assert_same_graph(input, &whole, path);
        hf_input_unload(back, &whole);
        hf_input_free(back);
        hf_close(graph);
        hf_input_free(input);
    }
}

Test(ledger, a_fault_among_many_nodes_is_found_with_its_line) {
    static const char *const faults[][2] = {
        {"node [ id 77 ]", "line 302: the node '77' was declared on line 79"},
        {"node [ id 999 label \"n5\" ]", "line 302: two nodes have the label 'n5'"},
        {"edge [ source 1 target 300 ]", "line 302: an edge has the node '300'"}};
    test_squeeze(1000);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        char text[16000], *end = stpcpy(text, "graph [\n");
        for (int v = 0; v < 300; v++) end += sprintf(end, "node [ id %d label \"n%d\" ]\n", v, v);
        sprintf(end, "%s\n]", faults[i][0]);
        REFUSES(text, faults[i][1], .options.labels = true);
    }
}
