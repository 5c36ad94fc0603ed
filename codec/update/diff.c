/* hf_diff: for each of two graphs, the arcs and nodes that the other lacks. */
#include "export/export.h"
#include "graph/graph.h"
#include "graph/unpack.h"
#include "update/columns.h"
#include "update/nodes.h"

enum { BEFORE, AFTER };

/* Marks of a graph's nodes. */
enum { LINKED = 1, DECLARED = 2 };

typedef struct differing {
    hf_allowance allowance;
    hf_input graphs[2];
    hf_schema united;
    hf_column_union columns;
    uint8_t *marks[2];
    hf_store own[2]; /* the arcs that each table gets */
    hf_changes changes;

    /* While one side is walked: the other's arcs, between this one's nodes. */
    unsigned side;
    hf_list_reader others;
    hf_row_reader other_rows;
    uint32_t *targets; /* of the list that is being made */
} differing;

/* By the columns that the later graph has, since an update leaves the others as they are. */
static hf_status compare_rows(const differing *job, const uint64_t *after, const uint64_t *before,
                              bool *same, hf_error *error) {
    uint64_t rows[2][HF_MAX_ROW];
    HF_TRY(hf_unite_row(&job->columns, BEFORE, before, rows[BEFORE], error));
    HF_TRY(hf_unite_row(&job->columns, AFTER, after, rows[AFTER], error));
    for (unsigned c = 0; c < job->united.count; c++)
        *same &= !hf_part_has_column(&job->columns, AFTER, c) ||
                 hf_rows_agree(rows[BEFORE], rows[AFTER], c);
    return HF_OK;
}

static hf_status compare_list(differing *job, uint32_t node, hf_list list, hf_row_reader *rows,
                              hf_error *error) {
    hf_store *own = &job->own[job->side];
    hf_list others;
    size_t count = 0, passed = 0;
    const uint64_t *row, *other_row = NULL;
    HF_TRY(hf_read_list(&job->others, node, &others, error));
    for (const uint32_t *target = list.items; target < list.items + list.count; target++) {
        HF_TRY(hf_read_row(rows, &row, error));
        for (; passed < others.count && others.items[passed] <= *target; passed++)
            HF_TRY(hf_read_row(&job->other_rows, &other_row, error));
        bool shared = passed && others.items[passed - 1] == *target, same = shared;
        if (shared && row) HF_TRY(compare_rows(job, row, other_row, &same, error));
        if (same) continue;
        job->changes.arcs_revalued += shared;
        job->targets[count++] = *target;
        if (row) HF_TRY(hf_spool_write(&own->rows, row, own->width * sizeof *row, error));
    }
    for (; passed < others.count; passed++)
        HF_TRY(hf_read_row(&job->other_rows, &other_row, error));
    return hf_store_append(own, node, (hf_list){job->targets, count}, error);
}

static hf_status compare_window(void *context, unsigned worker, const hf_window *window,
                                hf_error *error) {
    (void)worker;
    hf_row_reader rows;
    hf_window_rows(window, &rows);
    for (uint32_t node = window->first; node < window->end; node++)
        HF_TRY(compare_list(context, node, hf_window_list(window, node), &rows, error));
    return HF_OK;
}

/* Arcs to remove need no values. */
static hf_list_source lists_of(const differing *job, const hf_store *store) {
    return job->side == AFTER ? hf_store_valued_source(store) : hf_store_source(store);
}

static hf_status compare_arcs(differing *job, const hf_store *matched, hf_error *error) {
    hf_list_source lists = lists_of(job, &job->graphs[job->side].store),
                   others = lists_of(job, matched);
    hf_store *own = &job->own[job->side];
    job->others = (hf_list_reader){.lists = &others};
    hf_row_reader_init(&job->other_rows, others.rows, 0, others.arcs);
    job->targets = hf_array(lists.max_degree, sizeof *job->targets);
    hf_status status = job->targets
                           ? hf_store_begin(own, lists.nodes, lists.arcs, &job->allowance, error)
                           : HF_FAIL_MEMORY(error);
    own->width = lists.rows.width;
    if (status == HF_OK) status = hf_each_window(&lists, compare_window, job, error);
    hf_list_reader_free(&job->others);
    job->others.lists = NULL;
    free(job->targets);
    return status == HF_OK ? hf_store_end(own, error) : status;
}

/* A node without arcs is declared if it comes or goes, or if an update would drop it for losing
 * them. */
static void declare_nodes(differing *job, const uint32_t *matches) {
    unsigned side = job->side;
    uint32_t nodes = job->graphs[side].ids.count, shared = 0;
    for (uint32_t node = 0; node < nodes; node++)
        if (!job->marks[side][node]) job->marks[side][node] = DECLARED;
    for (uint32_t other = 0; other < job->graphs[!side].ids.count; other++) {
        if (matches[other] == HF_NO_NODE) continue;
        shared++;
        if (side == BEFORE || !(job->marks[BEFORE][other] & LINKED))
            job->marks[side][matches[other]] &= (uint8_t)~DECLARED;
    }
    *(side == AFTER ? &job->changes.nodes_added : &job->changes.nodes_removed) = nodes - shared;
}

static hf_status compare_side(differing *job, hf_error *error) {
    const hf_input *graph = &job->graphs[job->side], *other = &job->graphs[!job->side];
    hf_list_source others = lists_of(job, &other->store);
    hf_store matched = {0};
    uint32_t *matches = hf_match_ids(&other->ids, &graph->ids);
    if (!matches) return HF_FAIL_MEMORY(error);
    declare_nodes(job, matches);
    hf_status status = hf_match_arcs(&others, matches, graph->ids.count,
                                     (uint64_t)graph->ids.count + other->ids.count, &job->allowance,
                                     &matched, error);
    free(matches);
    if (status == HF_OK) status = compare_arcs(job, &matched, error);
    hf_store_free(&matched);
    return status;
}

/* The one that needs more goes first, so that an error's size does for both. Matching reads the
 * names of both at once. */
static hf_status plan(hf_allowance *allowance, const hf_graph *const files[2], hf_error *error) {
    enum { COPIES = 4 }; /* each graph, and one's arcs twice more */
    uint64_t least[2], names[2];
    for (unsigned side = BEFORE; side <= AFTER; side++) {
        names[side] = hf_graph_name_bytes(files[side], allowance);
        least[side] = hf_least_memory(files[side]->info.nodes, names[side]);
    }
    unsigned larger = least[AFTER] > least[BEFORE];
    hf_allowance_hold(allowance, names[!larger]);
    HF_TRY(hf_graph_plan(files[larger], COPIES, allowance, error));
    bool ample = allowance->ample;
    HF_TRY(hf_graph_plan(files[!larger], COPIES, allowance, error));
    allowance->ample &= ample;
    return HF_OK;
}

static hf_status compare(differing *job, const hf_graph *const files[2], hf_error *error) {
    HF_TRY(plan(&job->allowance, files, error));
    for (unsigned side = BEFORE; side <= AFTER; side++) {
        HF_TRY(hf_unpack_graph(files[side], &job->allowance, &job->graphs[side], error));
        hf_list_source lists = hf_store_source(&job->graphs[side].store);
        if (!(job->marks[side] = hf_zeros(lists.nodes, 1))) return HF_FAIL_MEMORY(error);
        HF_TRY(hf_mark_linked(&lists, job->marks[side], LINKED, error));
    }
    HF_TRY(hf_unite_columns(job->graphs, job->graphs + 1, &job->allowance, &job->columns,
                            &job->united, error));
    for (unsigned c = 0; c < job->united.count; c++)
        if (!hf_part_has_column(&job->columns, BEFORE, c) ||
            !hf_part_has_column(&job->columns, AFTER, c))
            hf_notice(job->allowance.observer,
                      "only one of the graphs has the column %s: an update %s",
                      job->united.fields[c].name,
                      hf_part_has_column(&job->columns, AFTER, c) ? "adds it if --values names it"
                                                                  : "cannot remove it");
    for (job->side = BEFORE; job->side <= AFTER; job->side++) HF_TRY(compare_side(job, error));
    job->changes.arcs_removed = job->own[BEFORE].arcs;
    job->changes.arcs_added = job->own[AFTER].arcs - job->changes.arcs_revalued;
    return HF_OK;
}

static hf_status write_side(differing *job, const char *path, const hf_export_options *options,
                            hf_error *error) {
    static const hf_schema none;
    const hf_input *graph = &job->graphs[job->side];
    for (uint32_t node = 0; node < graph->ids.count; node++)
        job->marks[job->side][node] &= DECLARED;
    hf_export_part part = {lists_of(job, &job->own[job->side]), &graph->ids,
                           job->side == AFTER ? &graph->schema : &none, job->marks[job->side]};
    hf_status status = hf_export_table(&part, path, options, &job->allowance, error);
    hf_id_table_release(&graph->ids);
    return status;
}

hf_status hf_diff(const hf_graph *before, const hf_graph *after, const char *remove_path,
                  const char *add_path, const hf_export_options *options, hf_changes *changes,
                  hf_error *error) {
    static const hf_export_options defaults;
    const char *paths[] = {remove_path, add_path};
    if (!options) options = &defaults;
    for (unsigned side = BEFORE; side <= AFTER; side++)
        if (paths[side]) HF_TRY(hf_export_table_check(paths[side], options, error));
    differing *job = hf_zeros(1, sizeof *job);
    if (!job) return HF_FAIL_MEMORY(error);
    job->allowance = hf_allowance_of(&options->workspace, options->threads, &options->observer);
    hf_status status = compare(job, (const hf_graph *const[]){before, after}, error);
    for (job->side = BEFORE; job->side <= AFTER; job->side++)
        if (status == HF_OK && paths[job->side])
            status = write_side(job, paths[job->side], options, error);
    if (changes) *changes = job->changes;
    for (unsigned side = BEFORE; side <= AFTER; side++) {
        hf_input_clear(&job->graphs[side]);
        hf_store_free(&job->own[side]);
        free(job->marks[side]);
    }
    hf_column_union_free(&job->columns);
    hf_schema_free(&job->united);
    free(job);
    return status;
}
