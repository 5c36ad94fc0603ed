/* A compressed graph beside its plain lists, and plain answers to compare with. */
#ifndef TESTS_QUERY_FIXTURE_H
#define TESTS_QUERY_FIXTURE_H

#include <criterion/criterion.h>

#include "common/bits.h"
#include "common/memory.h"
#include "common/random.h"
#include "files.h"
#include "require.h"
#include "shapes.h"

/* For checks inside loops, where each passing criterion assertion would cost a message. */
#define CHECK(condition) REQUIRE(condition, "%s", #condition)

enum { UNREACHED = -1 };

typedef struct fixture {
    hf_input *input;
    hf_graph *graph;
    hf_cache *cache;
    hf_query *query;
    uint32_t nodes;
    uint64_t random;
} fixture;

/* With predecessors, and the paper's model, which is much the quicker to fit. */
hf_compress_options fixture_options(void);

/* Takes the input. NULL options are those above. */
fixture fixture_open(hf_input *input, const hf_compress_options *options, size_t cache_bytes);
void fixture_close(fixture *test);

/* A directed graph whose first `hubs` nodes each point to, and from, about half of all nodes. */
hf_input *fixture_hubs(uint32_t nodes, uint32_t hubs, uint64_t seed);

/* Runs `check` on graphs of many shapes, ids, indexes and cache sizes. */
void fixture_for_each(void (*check)(fixture *test));

/* Low nodes, which may be hubs, come up often. */
uint32_t fixture_node(fixture *test);

/* Any that the graph supports. */
hf_direction fixture_direction(fixture *test);

bool plain_has_arc(const fixture *test, uint32_t from, uint32_t to);
bool plain_is_neighbor(const fixture *test, hf_direction direction, uint32_t node, uint32_t other);

/* Each node's distance from the seeds, or UNREACHED. The caller frees them. */
int *plain_distances(const fixture *test, hf_direction direction, const uint32_t *seeds,
                     size_t count);

#endif
