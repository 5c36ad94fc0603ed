/* What a reader reads from and adds to. Directions, sides, labels, declared sizes and notices are
 * handled here, once for all formats. */
#ifndef HF_IMPORT_READING_H
#define HF_IMPORT_READING_H

#include "import/extras.h"
#include "import/ledger.h"
#include "import/parts.h"
#include "import/scanner.h"
#include "source/builder.h"

/* A header may declare this many nodes that nothing else in the file accounts for. */
enum { HF_FREE_NODES = 1 << 24, HF_NODES_PER_LINK = 16, HF_BATCH_IDS = 2048 };

/* What a file says of its arcs. */
typedef enum hf_declared {
    HF_SAYS_NOTHING,
    HF_SAYS_DIRECTED,
    HF_SAYS_UNDIRECTED,
} hf_declared;

/* The whole graph, from all its files. */
typedef struct hf_collection {
    const hf_read_options *options;
    hf_wanted wanted;
    hf_intake *intake; /* of all its builders; NULL without values or a count */
    hf_builder builder;
    uint64_t free_nodes;
    uint64_t merged;
    hf_parts parts;
    bool only_nodes; /* the files that are left are tables of nodes */
    /* Arcs wait in `keyed` if tables of nodes may give them labels. */
    bool labels_wanted, labelling;
    hf_builder keyed;
    hf_ledger labels;
    hf_declared last_direction; /* of the last table, as it declared them */
    bool last_two_sided;
    /* A count in a table's comment may cover the parts that follow it too. */
    uint64_t owed_rows;
    hf_error broken_promise;
    uint64_t promised_nodes; /* by a comment that does not say which they are, or 0 */
} hf_collection;

/* An empty builder. An interim one hands its arcs on to another. */
hf_builder hf_collection_builder(const hf_collection *collection, bool interim);

/* For rows that are still owed when no more can come. */
static inline hf_status hf_fail_promise(const hf_collection *collection, hf_error *error) {
    return HF_FAIL(error, HF_BAD_INPUT, "%s", collection->broken_promise.message);
}

/* Links between names wait here, since the builder looks many up faster than one. */
typedef struct hf_name_batch {
    hf_item item;
    size_t count, size;
    hf_word names[HF_NAME_BATCH];
    char text[4 * HF_MAX_NAME];
} hf_name_batch;

/* One file. */
typedef struct hf_reading {
    hf_collection *collection;
    const hf_read_options *options;
    const char *name;
    hf_word path;
    hf_scanner text;
    hf_error *error;

    hf_builder *destination; /* one of the collection's */
    hf_builder *builder;     /* the same, or `own` after hf_reading_defer */
    hf_builder own;
    hf_ledger roster;      /* the nodes that it declares */
    char roster_file[512]; /* where it does so, if not in the file itself */
    bool relabel;          /* the roster's labels are the ids */
    bool deferred_edges;   /* what was deferred as arcs turned out to be edges */
    bool two_sided;        /* sources get an L before their id, and targets an R */
    uint64_t links;        /* arcs and edges added */
    unsigned directions;   /* bit d: a link was added with the hf_declared d */
    hf_item batch_item;
    size_t batch_size;
    uint64_t batch[HF_BATCH_IDS];
    hf_name_batch named;
    hf_extras extras;

    char description[512];
    hf_buffer remarks; /* sentences, each with its NUL */
} hf_reading;

void hf_reading_init(hf_reading *reading, hf_collection *collection, const hf_byte_stream *stream,
                     hf_error *error);

/* Hands all that was added to the collection, and completes the description. */
hf_status hf_reading_finish(hf_reading *reading);
void hf_reading_free(hf_reading *reading);

/* Appends to the one line that says how the file was understood. */
void hf_describe(hf_reading *reading, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* A further notice about the file. */
void hf_remark(hf_reading *reading, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The options overrule the file. */
static inline hf_item hf_link_item(hf_reading *reading, hf_declared declared) {
    hf_choice asked = reading->options->undirected;
    reading->directions |= 1u << declared;
    return asked == HF_YES || (asked == HF_DETECT && declared == HF_SAYS_UNDIRECTED) ? HF_ITEM_EDGE
                                                                                     : HF_ITEM_ARC;
}

hf_status hf_reading_flush(hf_reading *reading);

static inline bool hf_wants_values(const hf_reading *reading) {
    return reading->extras.wanted->count;
}

/* Cells go with the next arc that a builder gets, so a link that has them waits in no batch. */
hf_status hf_send_link(hf_reading *reading);

static inline hf_status hf_add_link(hf_reading *reading, hf_item item, uint64_t from, uint64_t to) {
    if (item != reading->batch_item || reading->batch_size == HF_BATCH_IDS) {
        HF_TRY(hf_reading_flush(reading));
        reading->batch_item = item;
    }
    reading->batch[reading->batch_size++] = from;
    reading->batch[reading->batch_size++] = to;
    reading->links++;
    return hf_wants_values(reading) ? hf_send_link(reading) : HF_OK;
}

hf_status hf_add_named_link(hf_reading *reading, hf_item item, const hf_word ids[2]);

/* `side` is 0 for sources and 1 for targets, and matters only in a two-sided file. */
hf_status hf_add_node(hf_reading *reading, int side, hf_word id);

/* Nodes first .. first + count, which a header on `line` declared. Call it once the links are in,
 * since they decide how many nodes are credible. */
hf_status hf_add_declared_nodes(hf_reading *reading, int side, uint64_t first, uint64_t count,
                                uint64_t line);

/* Fails unless a file holds as many of `what` as its header, on `line`, declared. */
hf_status hf_check_count(hf_reading *reading, const char *what, uint64_t declared, uint64_t found,
                         uint64_t line);

/* Passes on the builder's or the roster's verdict on an id, with the file and line. */
hf_status hf_locate(hf_reading *reading, hf_status status, const hf_error *cause);

/* Keeps what is added from now on apart until the file ends, when `relabel` and `deferred_edges`
 * take effect. It comes before any link, and may come more than once. */
void hf_reading_defer(hf_reading *reading);

/* For a table, whose ids those of nodes may label. It comes before any link. */
void hf_share_labels(hf_reading *reading);

static inline bool hf_shares_labels(const hf_reading *reading) {
    return reading->destination == &reading->collection->keyed;
}

/* Moves the arcs that waited for labels to the collection's builder. */
hf_status hf_apply_labels(hf_collection *collection, hf_error *error);

#endif
