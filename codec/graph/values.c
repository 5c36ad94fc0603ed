#include "graph/values.h"

#include "graph/lists.h"
#include "graph/unpack.h"
#include "source/digest.h"

enum { RELEASE_WORK = 1 << 15, BATCH = 32 };

/* The values of some arcs of one list, in every column. */
typedef struct value_batch {
    int64_t integers[HF_MAX_VALUE_COLUMNS][BATCH];
    bool missing[HF_MAX_VALUE_COLUMNS][BATCH];
} value_batch;

/* A way through lists by node. Starts zeroed but for the first three members. Unless
 * memory is ample, pages of the file are released once read. */
typedef struct value_scan {
    const hf_graph *graph;
    hf_direction direction;
    const hf_allowance *allowance;
    uint64_t unreleased;
    hf_value_reader readers[HF_MAX_VALUE_COLUMNS];
    value_batch batch;
} value_scan;

static hf_status fail_values(const hf_graph *graph, const hf_column *column, const char *fault,
                             hf_error *error) {
    hf_error_set(error, HF_CORRUPT, "the values of its column %s %s", column->name, fault);
    return hf_explain(graph->name, HF_CORRUPT, error);
}

static bool lie_within(const hf_column *column, const int64_t *values, const bool *missing,
                       size_t count) {
    bool labels = column->type == HF_TYPE_LABEL, within = true;
    for (size_t i = 0; i < count; i++)
        within &= missing[i] || (values[i] >= column->least && values[i] <= column->most &&
                                 (!labels || (uint64_t)values[i] < column->labels));
    return within;
}

/* Fills the batch for `count` arcs of a node's list, from `place` on. Places come in order from 0,
 * and HF_CORRUPT shows once `degree` is reached. */
static hf_status scan_values(value_scan *scan, uint32_t node, size_t degree, size_t place,
                             size_t count, hf_error *error) {
    const hf_graph *graph = scan->graph;
    for (unsigned c = 0; c < graph->columns.count; c++) {
        const hf_column *column = hf_column_at(graph, c);
        hf_value_reader *reader = &scan->readers[c];
        if (!place)
            graph->value_kernel->start(reader, hf_column_listing(column, scan->direction), node);
        graph->value_kernel->read(reader, count, scan->batch.integers[c], scan->batch.missing[c]);
        if (place + count == degree && !hf_value_reader_done(reader))
            return fail_values(graph, column, "do not fit its lists", error);
        if (!lie_within(column, scan->batch.integers[c], scan->batch.missing[c], count))
            return fail_values(graph, column, "contradict its head", error);
    }
    scan->unreleased += (count + 1) * graph->columns.count;
    if (scan->allowance->ample || scan->unreleased < RELEASE_WORK) return HF_OK;
    hf_graph_release_values(graph);
    scan->unreleased = 0;
    return HF_OK;
}

/* ---- Checking ---- */

typedef struct tally {
    uint64_t missing, digest;
    uint64_t sum; /* of hashes of the values alone, which the two directions share */
} tally;

typedef struct checking {
    value_scan scan;
    uint64_t key;
    const uint32_t *node_at;
    uint32_t *degrees; /* by node */
    tally tallies[2][HF_MAX_VALUE_COLUMNS];
} checking;

static hf_status note_degrees(void *context, unsigned worker, const hf_window *window,
                              hf_error *error) {
    (void)worker, (void)error;
    const checking *job = context;
    for (uint32_t p = window->first; p < window->end; p++)
        job->degrees[job->node_at[p]] = (uint32_t)hf_window_list(window, p).count;
    return HF_OK;
}

static void tally_batch(checking *job, uint32_t node, size_t place, size_t count) {
    const value_scan *scan = &job->scan;
    for (unsigned c = 0; c < scan->graph->columns.count; c++) {
        tally *sums = &job->tallies[scan->direction][c];
        uint64_t key = hf_listing_key(job->key, c, scan->direction);
        for (size_t i = 0; i < count; i++) {
            int64_t value = scan->batch.integers[c][i];
            bool missing = scan->batch.missing[c][i];
            sums->missing += missing;
            sums->digest += hf_digest_value(key, node, (uint32_t)(place + i), value, missing);
            sums->sum += hf_digest_value(job->key, 0, 0, value, missing);
        }
    }
}

static hf_status tally_direction(checking *job, hf_direction direction, hf_error *error) {
    const hf_graph *graph = job->scan.graph;
    const hf_allowance *allowance = job->scan.allowance;
    if (direction == HF_OUT || !graph->info.symmetric) {
        hf_graph_lists view = {graph, direction, .allowance = allowance};
        hf_list_source lists = hf_graph_source(&view);
        unsigned threads = hf_threads_within(
            allowance, hf_ring_bytes(lists.nodes) + 8 * (uint64_t)lists.nodes, lists.reader_bytes);
        hf_pass pass = {note_degrees, job, threads, allowance->observer, "checking values"};
        HF_TRY(hf_run_pass(&lists, &pass, error));
    }
    job->scan.direction = direction;
    for (uint32_t node = 0; node < graph->info.nodes; node++)
        for (size_t place = 0, degree = job->degrees[node]; !place || place < degree;
             place += BATCH) {
            size_t count = hf_min(BATCH, degree - place);
            HF_TRY(scan_values(&job->scan, node, degree, place, count, error));
            tally_batch(job, node, place, count);
        }
    return HF_OK;
}

static hf_status check_labels(const checking *job, const hf_column *column, uint64_t *digest,
                              hf_error *error) {
    const hf_graph *graph = job->scan.graph;
    if (!column->labels) return HF_OK;
    hf_id_table labels;
    hf_status status = hf_unpack_dictionary(graph, &hf_stored(column)->labels, job->scan.allowance,
                                            &labels, error);
    if (status == HF_OK) *digest += hf_id_table_digest(&labels, job->key);
    hf_id_table_free(&labels);
    return status;
}

static hf_status check_columns(checking *job, uint64_t *digest, hf_error *error) {
    const hf_graph *graph = job->scan.graph;
    bool any_in = false;
    for (unsigned c = 0; c < graph->columns.count; c++) any_in |= graph->columns.items[c].has_in;
    HF_TRY(tally_direction(job, HF_OUT, error));
    if (any_in) HF_TRY(tally_direction(job, HF_IN, error));
    for (unsigned c = 0; c < graph->columns.count; c++) {
        const hf_column *column = hf_column_at(graph, c);
        const tally *out = &job->tallies[HF_OUT][c], *in = &job->tallies[HF_IN][c];
        if (out->missing != column->missing)
            return fail_values(graph, column, "contradict its head", error);
        if (any_in && in->sum != out->sum)
            return fail_values(graph, column, "differ between the two directions", error);
        *digest += out->digest + (hf_stored(column)->has_in ? in->digest : 0);
        if (column->type == HF_TYPE_LABEL) HF_TRY(check_labels(job, column, digest, error));
    }
    return HF_OK;
}

hf_status hf_verify_values(const hf_graph *graph, const hf_allowance *allowance, uint64_t key,
                           uint64_t *digest, hf_error *error) {
    *digest = 0;
    if (!graph->columns.count) return HF_OK;
    uint32_t *node_at = hf_unpack_order(graph, allowance);
    checking job = {{graph, .allowance = allowance},
                    key,
                    node_at,
                    .degrees = hf_zeros(graph->info.nodes, sizeof *job.degrees)};
    hf_status status =
        node_at && job.degrees ? check_columns(&job, digest, error) : HF_FAIL_MEMORY(error);
    free(node_at);
    free(job.degrees);
    return status;
}

/* ---- Unpacking ---- */

typedef struct unpacking {
    value_scan scan;
    hf_store *store;
} unpacking;

static hf_status write_batch(unpacking *job, size_t count, hf_error *error) {
    uint64_t rows[BATCH * HF_MAX_ROW];
    size_t width = job->store->width;
    const value_batch *batch = &job->scan.batch;
    for (size_t i = 0; i < count; i++) {
        rows[i * width] = 0;
        for (unsigned c = 0; c + 1 < width; c++)
            hf_row_set(rows + i * width, c, batch->integers[c][i], batch->missing[c][i]);
    }
    return hf_spool_write(&job->store->rows, rows, count * width * sizeof *rows, error);
}

static hf_status unpack_window(void *context, unsigned worker, const hf_window *window,
                               hf_error *error) {
    (void)worker;
    unpacking *job = context;
    for (uint32_t node = window->first; node < window->end; node++)
        for (size_t place = 0, degree = hf_window_list(window, node).count; place < degree;
             place += BATCH) {
            size_t count = hf_min(BATCH, degree - place);
            HF_TRY(scan_values(&job->scan, node, degree, place, count, error));
            HF_TRY(write_batch(job, count, error));
        }
    return HF_OK;
}

hf_status hf_unpack_values(const hf_graph *graph, const hf_allowance *allowance, hf_store *by_node,
                           hf_schema *schema, hf_error *error) {
    if (!graph->columns.count) return HF_OK;
    for (unsigned c = 0; c < graph->columns.count; c++) {
        const hf_stored_column *stored = &graph->columns.items[c];
        schema->fields[schema->count++] = stored->field;
        if (stored->column.labels)
            HF_TRY(
                hf_unpack_dictionary(graph, &stored->labels, allowance, &schema->labels[c], error));
    }
    by_node->width = hf_schema_width(schema);
    hf_list_source lists = hf_store_source(by_node);
    unpacking job = {{graph, HF_OUT, .allowance = allowance}, by_node};
    return hf_each_window(&lists, unpack_window, &job, error);
}
