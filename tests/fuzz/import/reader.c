/* Any bytes as a file of the format FORMAT, or of a detected one. Whatever is accepted must be a
 * sound graph, and whatever is refused must say why. */
#include "import/read.h"
#include "require.h"
#include "source/id_text.h"
#include "source/input.h"

enum { FREE_NODES = 1000 }; /* keeps a run short, whatever its header declares */
enum { MEMORY = 1 << 28 };  /* bounds the window that a frame may ask for */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A last byte from 128 up is not content: its bits choose the options. */
static hf_read_options take_options(hf_word *bytes) {
    static const char *const columns[] = {NULL, NULL, "3,1", "from,2"};
    hf_read_options options = {.format = FORMAT, .threads = 1, .workspace.memory = MEMORY};
    uint8_t bits = bytes->length ? (uint8_t)bytes->text[bytes->length - 1] : 0;
    if (bits < 128) return options;
    bytes->length--;
    options.columns = columns[bits & 3];
    options.header = (hf_choice)(bits / 4 % 4 % 3);
    options.undirected = (hf_choice)(bits % 3);
    options.labels = options.lone_nodes = bits & 16;
    options.integer_ids = (hf_choice)(bits % 7 < 3 ? bits % 7 : 0);
    options.skip_missing = bits % 5 == 0;
    options.bipartite = bits & 32;
    options.no_comments = bits & 64;
    return options;
}

/* Each input is read a second time, with values. Its size chooses which. */
static void ask_for_values(size_t size, hf_read_options *options) {
    static const char *const values[] = {"weight", "w=3:decimal,kind=4", "weight",
                                         "kind,weight:float", NULL};
    static const char *const repeats[] = {NULL, "sum", "last", "min"};
    options->values = values[size % 5];
    options->repeats = repeats[size % 4];
    options->count = !options->values || size % 3 == 0 ? "count" : NULL;
}

/* The files of a BVGraph, or of a graph in parts, come one after another, with this between them.
 */
static hf_word take_file(hf_word *bytes) {
    static const char divider[] = "\n--\n";
    const char *end = bytes->text + bytes->length;
    const char *found = memmem(bytes->text, bytes->length, divider, sizeof divider - 1);
    hf_word file = hf_word_between(bytes->text, found ? found : end);
    *bytes = hf_word_between(found ? found + sizeof divider - 1 : end, end);
    return file;
}

static bool has_arc(const hf_adjacency *lists, uint32_t from, uint32_t to) {
    const uint32_t *list = hf_adjacency_list(lists, from);
    uint32_t low = 0, degree = hf_adjacency_degree(lists, from);
    for (uint32_t left = degree; left > 1; left -= left / 2)
        low += list[low + left / 2] <= to ? left / 2 : 0;
    return degree && list[low] == to;
}

static bool is_symmetric(const hf_adjacency *lists) {
    for (uint32_t v = 0; v < lists->nodes; v++)
        for (uint64_t arc = lists->offsets[v]; arc < lists->offsets[v + 1]; arc++)
            if (!has_arc(lists, lists->targets[arc], v)) return false;
    return true;
}

static void check_graph(const hf_input *input) {
    const hf_adjacency *lists = &input->store.plain;
    REQUIRE(lists->nodes == input->ids.count, "each node has an id");
    for (uint32_t node = 0; node < lists->nodes; node++) {
        char id[HF_MAX_NAME + 1];
        size_t length = hf_id_table_text(&input->ids, node, id);
        REQUIRE(hf_name_check((hf_word){id, length}, NULL) == HF_OK, "an id is valid");
        REQUIRE(hf_id_table_find(&input->ids, id, length) == node, "ids ascend");
        const uint32_t *list = hf_adjacency_list(lists, node);
        for (uint32_t i = 0; i < hf_adjacency_degree(lists, node); i++)
            REQUIRE(list[i] < lists->nodes && (!i || list[i - 1] < list[i]), "lists ascend");
    }
    REQUIRE(is_symmetric(lists) == input->store.symmetric, "symmetry is known");
}

static void read_and_check(hf_word bytes, hf_read_options options) {
    hf_named_bytes files[3] = {{"input", bytes}};
    size_t count = 1;
    if (options.format && !strcmp(options.format, "bvgraph")) {
        files[0] = (hf_named_bytes){"input.properties", take_file(&bytes)};
        files[1] = (hf_named_bytes){"input.ids", take_file(&bytes)};
        files[2] = (hf_named_bytes){"input.graph", bytes};
        count = 3;
    } else if (options.format && !strcmp(options.format, "parts")) {
        options.format = NULL;
        files[0] = (hf_named_bytes){"input-1", take_file(&bytes)};
        files[1] = (hf_named_bytes){"input-2", take_file(&bytes)};
        files[2] = (hf_named_bytes){"nodes", bytes};
        count = 3;
    }
    hf_input *input;
    hf_error error = {0};
    hf_status status = hf_read_bytes(files, count, &options, FREE_NODES, &input, &error);
    if (status == HF_OK)
        check_graph(input);
    else
        REQUIRE((status == HF_BAD_INPUT || status == HF_LIMIT || status == HF_NO_MEMORY) &&
                    error.status == status && error.message[0],
                "status %d: %s", status, error.message);
    hf_input_free(input);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    hf_word bytes = {(const char *)data, size};
    hf_read_options options = take_options(&bytes);
    read_and_check(bytes, options);
    ask_for_values(size, &options);
    read_and_check(bytes, options);
    return 0;
}
