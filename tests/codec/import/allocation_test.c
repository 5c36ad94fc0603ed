/* Each allocation of the readers fails in turn. */
#include <criterion/criterion.h>
#include <stdio.h>

#include "allocations.h"
#include "files.h"

typedef struct attempt {
    char path[4096];
    hf_read_options options;
} attempt;

static hf_status read_once(void *context, hf_error *error) {
    attempt *what = context;
    hf_input *input;
    hf_status status = hf_read((const char *[]){what->path}, 1, &what->options, &input, error);
    hf_input_free(input);
    return status;
}

Test(read_allocation, in_every_format) {
    static const char *const seeds[] = {
        "edges/snap", "edges/konect",  "edges/networkx", "edges/large-ids",  "csv/title",
        "mtx/ids",    "metis/plain",   "dimacs/paths",   "pajek/matrix",     "detect/gzip",
        "detect/xz",  "detect/zip",    "detect/utf-16",  "detect/code-page", "detect/lz4",
        "detect/tar", "adjlist/plain", "matrix/names"};
    for (size_t i = 0; i < sizeof seeds / sizeof *seeds; i++) {
        attempt what = {0};
        snprintf(what.path, sizeof what.path, "%s/tests/fuzz/corpus/%s", getenv("HF_SOURCE"),
                 seeds[i]);
        cr_assert_gt(test_fail_each_allocation(read_once, &what), 5, "%s", seeds[i]);
    }
}

Test(read_allocation, with_values) {
    static const char *const seeds[] = {"edges/dictionaries", "csv/values", "pajek/attributes",
                                        "gml/values", "graphml/values"};
    for (size_t i = 0; i < sizeof seeds / sizeof *seeds; i++) {
        attempt what = {.options = {.values = "weight,kind", .repeats = "max", .count = "count"}};
        snprintf(what.path, sizeof what.path, "%s/tests/fuzz/corpus/%s", getenv("HF_SOURCE"),
                 seeds[i]);
        cr_assert_gt(test_fail_each_allocation(read_once, &what), 5, "%s", seeds[i]);
    }
}

static void write_text(const char *name, const char *text) {
    test_write_file(name, text, strlen(text));
}

Test(read_allocation, in_a_folder_with_labels, .fini = test_remove_folder) {
    write_text("a.gml", "graph [ node [ id 1 label \"a\" ] edge [ source 1 target 1 ] ]");
    write_text("b.xml",
               "<graphml><key id='k' attr.name='label'/><graph><node id='1'>"
               "<data key='k'>b</data></node><edge source='1' target='2'/></graph></graphml>");
    write_text("c.net", "*Vertices 2\n1 c\n*Edges\n1 2\n");
    write_text("d.graph", "\x45\xc0");
    write_text("d.ids", "x\ny\nz\n");
    write_text("d.properties", "nodes=3\narcs=1\nwindowsize=0\nminintervallength=0\nzetak=1\n");
    write_text("e.csv", "source,target\n7,8\n");
    write_text("nodes.csv", "id,name\n7,p\n8,q\n");
    attempt what = {.options.labels = true};
    snprintf(what.path, sizeof what.path, "%s", test_folder());
    cr_assert_gt(test_fail_each_allocation(read_once, &what), 50);
}
