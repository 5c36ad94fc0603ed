#include <criterion/criterion.h>

#include "export/bvgraph_encode.h"

static uint64_t offsets[] = {0, 5, 10, 10, 11, 16, 16, 16, 16, 16, 18};
static uint32_t targets[] = {1, 2, 3, 4, 9, 2, 3, 4, 7, 9, 0, 2, 3, 4, 7, 9, 0, 9};
static const hf_adjacency example = {10, offsets, targets};

Test(bvgraph_encode, counts_the_bits_of_a_known_graph) {
    hf_bvgraph_size size;
    cr_assert_eq(hf_bvgraph_measure(&example, HF_BVGRAPH_DEFAULT, &size, NULL), HF_OK);
    cr_assert_eq(size.graph_bits, 80);
    cr_assert_eq(size.offset_bits, 57);
}
