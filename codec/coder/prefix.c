#include "coder/prefix.h"

#include <assert.h>

enum { SPARE_CODE_BITS = 3 };

typedef struct tree_node {
    uint64_t weight;
    uint32_t symbol, up; /* `up` is first the parent, and then the depth */
} tree_node;

static int by_weight(const void *left, const void *right) {
    const tree_node *a = left, *b = right;
    if (a->weight != b->weight) return a->weight < b->weight ? -1 : 1;
    return a->symbol < b->symbol ? -1 : 1;
}

/* Huffman's tree over ascending leaves. Returns its height. */
static unsigned grow_tree(tree_node *nodes, unsigned leaves) {
    unsigned root = 2 * leaves - 2, leaf = 0, inner = leaves;
    for (unsigned made = leaves; made <= root; made++) {
        nodes[made].weight = 0;
        for (unsigned side = 0; side < 2; side++) {
            bool is_leaf =
                leaf < leaves && (inner == made || nodes[leaf].weight <= nodes[inner].weight);
            tree_node *child = &nodes[is_leaf ? leaf++ : inner++];
            child->up = made;
            nodes[made].weight += child->weight;
        }
    }
    nodes[root].up = 0;
    for (unsigned i = root; i--;) nodes[i].up = nodes[nodes[i].up].up + 1;
    return nodes[0].up;
}

bool hf_prefix_lengths(const uint32_t *counts, unsigned count, unsigned longest, uint8_t *lengths) {
    tree_node *nodes = hf_array(2 * (size_t)count, sizeof *nodes);
    if (!nodes) return false;
    unsigned leaves = 0;
    for (unsigned i = 0; i < count; i++)
        if (counts[i]) nodes[leaves++] = (tree_node){counts[i], i, 0};
    assert(leaves >= 2);
    qsort(nodes, leaves, sizeof *nodes, by_weight);
    longest = hf_min(hf_bit_width(leaves) + SPARE_CODE_BITS, longest);
    /* The rarest count as more frequent, until the tree is low enough. */
    for (uint64_t least = 2; grow_tree(nodes, leaves) > longest; least += least / 2)
        for (unsigned i = 0; i < leaves; i++) nodes[i].weight = hf_max(nodes[i].weight, least);
    memset(lengths, 0, count);
    for (unsigned i = 0; i < leaves; i++) lengths[nodes[i].symbol] = (uint8_t)nodes[i].up;
    free(nodes);
    return true;
}

static uint16_t reversed(unsigned code, unsigned length) {
    code = (code & 0x5555) << 1 | (code >> 1 & 0x5555);
    code = (code & 0x3333) << 2 | (code >> 2 & 0x3333);
    code = (code & 0x0f0f) << 4 | (code >> 4 & 0x0f0f);
    return (uint16_t)(__builtin_bswap16((uint16_t)code) >> (16 - length));
}

bool hf_prefix_codes(const uint8_t *lengths, unsigned count, uint16_t *codes) {
    unsigned counts[HF_LONGEST_PREFIX + 1] = {0}, next[HF_LONGEST_PREFIX + 1] = {0}, end = 0;
    for (unsigned i = 0; i < count; i++) counts[lengths[i]]++;
    for (unsigned length = 1; length <= HF_LONGEST_PREFIX; length++) {
        next[length] = 2 * end;
        end = next[length] + counts[length];
    }
    for (unsigned i = 0; i < count; i++) codes[i] = reversed(next[lengths[i]]++, lengths[i]);
    return end == 1u << HF_LONGEST_PREFIX;
}
