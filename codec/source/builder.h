/* Collecting nodes, arcs and edges. Readers use this wider form of the public builder. */
#ifndef HF_SOURCE_BUILDER_H
#define HF_SOURCE_BUILDER_H

#include "source/id_estimate.h"
#include "source/input.h"
#include "source/intake.h"

/* An edge stands for two arcs. A node takes one id, and the others two. */
typedef enum hf_item { HF_ITEM_ARC, HF_ITEM_EDGE, HF_ITEM_NODE, HF_ITEM_KINDS } hf_item;

/* Starts as {0}, but for the first four members. Ids are kept as 32-bit handles. While all are
 * integers of 32 bits, each is its own handle; after that `ids` gives them out. */
struct hf_builder {
    hf_workspace workspace;
    const hf_observer *observer;
    hf_intake *intake; /* NULL if arcs have no values; it outlives the builder */
    bool interim; /* its graph is only for hf_builder_add_arcs_of, and keeps raw rows and repeats */
    bool owns_intake;
    hf_allowance allowance; /* from the first addition on */
    hf_spool handles[HF_ITEM_KINDS];
    /* With values, edges lie among the arcs, so that each has its raw row at the same place. */
    hf_spool rows;
    uint64_t edge_rows;
    hf_id_set ids;
    uint32_t largest; /* of the ids that are their own handles */
    bool hashed;
    uint64_t
        label_bytes; /* of the names that will replace its ids, which the memory must suit too */
    uint64_t other_bytes; /* likewise, of a graph that this one is to join */
    bool undirected;      /* arcs count as edges; known only at the end */
    /* Once the ids outgrow the memory, they are only counted, for the error at the end. */
    hf_id_estimate *too_many;
    uint64_t too_little; /* the memory that they needed then */
    hf_status failure;   /* of an addition that stopped halfway, which spoils the graph */
};

/* `count` is that of the ids, so it is even for arcs and edges. */
hf_status hf_builder_add_integers(hf_builder *builder, hf_item item, const uint64_t *ids,
                                  size_t count, hf_error *error);

/* The same for up to HF_NAME_BATCH ids that passed hf_name_check. All the graph's ids become names.
 */
hf_status hf_builder_add_names(hf_builder *builder, hf_item item, const hf_word *ids, size_t count,
                               hf_error *error);

/* One item. An id that is unfit for a name gives HF_BAD_INPUT or HF_LIMIT, and adds nothing. */
hf_status hf_builder_add_words(hf_builder *builder, hf_item item, const hf_word *ids,
                               hf_error *error);

/* Adds the arcs of `graph`, whose nodes are the last that were added, in their order. */
hf_status hf_builder_add_arcs_of(hf_builder *builder, const hf_input *graph, hf_error *error);

/* Empties it. The first four members stay, unless it owns the intake. */
void hf_builder_clear(hf_builder *builder);

/* As hf_builder_finish. `merged` gets the number of repeated arcs. */
hf_status hf_builder_assemble(hf_builder *builder, bool undirected, unsigned threads,
                              hf_input **input, uint64_t *merged, hf_error *error);

/* ---- For assembling ---- */

/* Fails if the builder is spoilt, and otherwise makes sure of its allowance. */
hf_status hf_builder_ready(hf_builder *builder, hf_error *error);

/* Makes `ids` give out the handles, if it does not yet. */
hf_status hf_builder_hash(hf_builder *builder, hf_error *error);

uint64_t hf_builder_handle_bytes(const hf_builder *builder);
uint64_t hf_builder_most_arcs(const hf_builder *builder);

/* As hf_allowance_plan. Handles that no longer fit leave the memory. */
hf_status hf_builder_plan(hf_builder *builder, uint64_t nodes, uint64_t name_bytes,
                          hf_error *error);

#endif
