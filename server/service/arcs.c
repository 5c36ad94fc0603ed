/* A page of all the arcs of a graph, by source and then by target. */
#include <string.h>

#include "service/handlers.h"
#include "service/ids.h"
#include "service/pages.h"
#include "service/values.h"

enum {
    MOST_LISTS = 256,    /* that are read at once */
    MOST_READ = 1 << 18, /* arcs and lists; then a page ends, however few passed the filter */
};

typedef struct harvest {
    hf_list_options options;
    arc_place next;
    size_t count, room;
    uint64_t read;
    uint32_t *sources, *targets;
    int64_t *integers; /* `room` for each column */
    bool *missing;
    hf_page *pages; /* of one batch of lists */
    hf_values *values;
} harvest;

static bool begin_harvest(call *self, const Hyperfast__V1__ArcsRequest *request, harvest *arcs) {
    hf_list_options *options = &arcs->options;
    if (!values_read_columns(self, request->values, request->n_values, &options->columns,
                             &options->column_count) ||
        !values_read_filter(self, request->where, request->n_where, &options->filter) ||
        !page_read_place(self, page_terms(options), request->page_token, &arcs->next))
        return false;
    size_t room = arcs->room = page_limit(self, request->limit), columns = options->column_count;
    call_budget_lists(self, columns);
    arcs->sources = call_allocate(self, room, sizeof *arcs->sources);
    arcs->targets = call_allocate(self, room, sizeof *arcs->targets);
    arcs->integers = call_allocate(self, room * columns, sizeof *arcs->integers);
    arcs->missing = call_allocate(self, room * columns, sizeof *arcs->missing);
    size_t lists = call_limit(room, 0, MOST_LISTS);
    arcs->pages = call_allocate(self, lists, sizeof *arcs->pages);
    arcs->values = call_allocate(self, lists * columns, sizeof *arcs->values);
    return arcs->sources && arcs->targets && arcs->integers && arcs->missing && arcs->pages &&
           arcs->values;
}

/* Takes as much of the next node's list as fits, and says whether that was all. */
static bool take_list(harvest *arcs, const hf_page *page, const hf_values *values) {
    size_t left = arcs->room - arcs->count, count = page->count < left ? page->count : left;
    for (size_t i = 0; i < count; i++) {
        arcs->sources[arcs->count + i] = arcs->next.node;
        arcs->targets[arcs->count + i] = page->nodes[i];
    }
    for (size_t c = 0; count && c < arcs->options.column_count; c++) {
        size_t at = c * arcs->room + arcs->count;
        memcpy(arcs->integers + at, values[c].integers, count * sizeof *arcs->integers);
        memcpy(arcs->missing + at, values[c].missing, count * sizeof *arcs->missing);
    }
    arcs->count += count;
    arcs->next.offset += count;
    if (arcs->next.offset < page->total) return false;
    arcs->next = (arc_place){arcs->next.node + 1, 0};
    return true;
}

static hf_status take_lists(call *self, harvest *arcs, size_t count, hf_error *cause) {
    uint32_t nodes[MOST_LISTS];
    for (uint32_t i = 0; i < count; i++) nodes[i] = arcs->next.node + i;
    arcs->options.offset = arcs->next.offset;
    arcs->options.limit = arcs->room - arcs->count;
    hf_status status = hf_select(self->graph, self->space->query, nodes, count, &arcs->options,
                                 arcs->pages, arcs->values, cause);
    arcs->read += count + hf_query_spent(self->space->query)->arcs;
    for (size_t i = 0; status == HF_OK && i < count; i++)
        if (!take_list(arcs, &arcs->pages[i], arcs->values + i * arcs->options.column_count)) break;
    return status;
}

/* The first list is read alone, as only it has an offset. Batches then double, up to as many lists
 * as would fill the page if they were like those so far. */
static bool fill_page(call *self, harvest *arcs) {
    uint64_t first = arcs->next.node, end = self->source->info->nodes, batch = 1;
    while (arcs->next.node < end && arcs->count < arcs->room && arcs->read < MOST_READ) {
        uint64_t left = arcs->room - arcs->count;
        uint64_t fitting = 1 + left * (arcs->next.node - first) / (arcs->count + 1);
        batch = call_limit(call_limit(batch, 0, fitting), 0, end - arcs->next.node);
        hf_error cause;
        hf_status status = take_lists(self, arcs, batch, &cause);
        bool too_many = status == HF_LIMIT && batch > 1;
        if (!too_many && !call_check(self, status, &cause)) return false;
        batch = too_many ? 1 : call_limit(2 * batch, 0, call_limit(arcs->room, 0, MOST_LISTS));
    }
    return true;
}

bool handle_arcs(call *self, const void *request_message, void *reply_message) {
    Hyperfast__V1__ArcPage *reply = reply_message;
    harvest arcs = {0};
    /* A page is many queries, each with a budget of its own, so no lane would stop it. */
    self->outgrown = self->lane == LANE_INLINE;
    if (self->outgrown) return false;
    if (!begin_harvest(self, request_message, &arcs) || !fill_page(self, &arcs)) return false;
    hf_values values[HF_MAX_VALUE_COLUMNS];
    for (size_t c = 0; c < arcs.options.column_count; c++)
        values[c] = (hf_values){arcs.integers + c * arcs.room, arcs.missing + c * arcs.room};
    value_table table = {arcs.options.columns, values, arcs.options.column_count, arcs.count};
    return ids_put(self, arcs.sources, arcs.count, ID_FIELD(reply, sources)) &&
           ids_put(self, arcs.targets, arcs.count, ID_FIELD(reply, targets)) &&
           values_put(self, table, &reply->columns, &reply->n_columns) &&
           page_write_place(self, page_terms(&arcs.options), arcs.next, &reply->next_page_token);
}
