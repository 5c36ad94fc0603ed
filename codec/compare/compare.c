/* The size of one graph in every code, under every order. */
#include <math.h>
#include <stdio.h>
#include <time.h>

#include "common/error.h"
#include "common/reserved.h"
#include "embed/embed.h"
#include "encode/encode.h"
#include "encode/ids.h"
#include "export/bvgraph_encode.h"
#include "source/transform.h"

enum { MOST_ORDERS = 32, LONGEST_NAME = 63 };

typedef struct code {
    const char *name;
    hf_model model;
    uint32_t buckets;
    bool with_ids;
} code;

static const code codes[] = {
    {"paper-8", HF_MODEL_PAPER, 8, false},
    {"paper-16", HF_MODEL_PAPER, 16, false},
    {"tuned", HF_MODEL_TUNED, 16, false},
    {"served", HF_MODEL_TUNED, 16, true},
};

typedef struct comparison {
    const hf_input *input;
    hf_compare_options options;
    hf_measurement_handler handler;
    void *context;
    hf_measurement measurement; /* of the order at hand, as are the next two */
    hf_placement placement;
    hf_list_source lists;
    hf_allowance allowance;
} comparison;

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* Adds the library's own copy of the name, unless `names` has it. */
static void add_name(const char *name, const char *names[MOST_ORDERS], size_t *count) {
    for (size_t i = 0; i < *count; i++)
        if (strcmp(names[i], name) == 0) return;
    for (size_t i = 0; hf_embedder_name(i); i++)
        if (strcmp(hf_embedder_name(i), name) == 0) names[(*count)++] = hf_embedder_name(i);
}

static hf_status list_embedders(const char *list, const char *names[MOST_ORDERS], size_t *count,
                                hf_error *error) {
    *count = 0;
    for (size_t i = 0; !list && hf_embedder_name(i); i++)
        add_name(hf_embedder_name(i), names, count);
    while (list) {
        char name[LONGEST_NAME + 1];
        size_t length = strcspn(list, ",");
        snprintf(name, sizeof name, "%.*s", (int)hf_min(length, LONGEST_NAME), list);
        HF_TRY(hf_embedder_check(name, error));
        add_name(name, names, count);
        list = list[length] ? list + length + 1 : NULL;
    }
    return HF_OK;
}

hf_status hf_compare_options_check(const hf_compare_options *options, hf_error *error) {
    const char *names[MOST_ORDERS];
    size_t count;
    HF_TRY(HF_CHECK_RESERVED(options, error));
    return list_embedders(options->embedders, names, &count, error);
}

static void report(comparison *job, const char *code_name, uint64_t bytes, double start) {
    job->measurement.code = code_name;
    job->measurement.bytes = bytes;
    job->measurement.encode_seconds = seconds_now() - start;
    job->handler(job->context, &job->measurement);
}

static void measure_trivial(comparison *job) {
    double start = seconds_now();
    const hf_adjacency *lists = &job->input->store.plain;
    bool loops = false;
    for (uint32_t v = 0; v < lists->nodes; v++)
        for (uint64_t arc = lists->offsets[v]; arc < lists->offsets[v + 1]; arc++)
            loops |= lists->targets[arc] == v;
    double arcs = (double)hf_adjacency_arcs(lists), nats = 0;
    double pairs = (double)lists->nodes * (lists->nodes - (loops ? 0.0 : 1.0));
    if (arcs > 0 && arcs < pairs)
        nats = -arcs * log(arcs / pairs) - (pairs - arcs) * log1p(-arcs / pairs);
    report(job, "trivial", (uint64_t)ceil(nats / M_LN2 / 8), start);
}

static hf_status measure_bvgraph(comparison *job, hf_error *error) {
    double start = seconds_now();
    hf_bvgraph_size size;
    hf_progress(&job->options.observer, "encoding", 0, 0);
    HF_TRY(hf_bvgraph_measure(&job->lists, HF_BVGRAPH_SMALLEST, &size, error));
    report(job, "bvgraph", hf_divide_up(size.graph_bits, 8), start);
    return HF_OK;
}

static hf_status measure_file(comparison *job, const code *kind, hf_error *error) {
    double start = seconds_now();
    hf_compress_options options;
    hf_compress_options_init(&options);
    options.model = kind->model;
    options.archive = options.relabel = !kind->with_ids;
    options.radial_buckets = options.distance_buckets = kind->buckets;
    options.seed = job->options.seed;
    options.threads = job->options.threads;
    options.observer = job->options.observer;
    hf_draft draft = {0};
    uint64_t size;
    hf_status status = kind->with_ids ? hf_encode_ids(job->placement.order, &job->input->ids,
                                                      &options, &job->allowance, &draft, error)
                                      : HF_OK;
    if (status == HF_OK) status = hf_encode_lineage((hf_lineage){0}, &options, &draft, error);
    if (status == HF_OK)
        status = hf_encode_lists(&(hf_placed){&job->lists, job->placement.radii,
                                              kind->with_ids ? job->placement.order : NULL, NULL},
                                 &options, &job->allowance, &draft, &size, error);
    if (status == HF_OK) report(job, kind->name, size, start);
    hf_draft_free(&draft);
    return status;
}

/* Without an embedder, measures the order of the coordinate file. */
static hf_status measure_order(comparison *job, const char *embedder, hf_error *error) {
    const hf_compare_options *options = &job->options;
    hf_embed_request request = {embedder, embedder ? NULL : options->coordinates, options->seed,
                                options->threads, .observer = &options->observer};
    /* The order of the ids needs no map, so it can be the best file though its lists are not.
     */
    bool with_ids = !job->measurement.order || (embedder && strcmp(embedder, "input") == 0);
    double start = seconds_now();
    HF_TRY(hf_place(job->input, &request, &job->allowance, &job->placement, error));
    job->measurement.order = embedder ? embedder : "coordinates";
    job->measurement.embed_seconds = seconds_now() - start;
    hf_list_source by_node = hf_store_source(&job->input->store);
    hf_store placed;
    hf_status status =
        hf_reorder(&by_node, job->placement.order, 0, &job->allowance, &placed, error);
    if (status == HF_OK) job->lists = hf_store_source(&placed);
    if (status == HF_OK) status = measure_bvgraph(job, error);
    for (size_t i = 0; status == HF_OK && i < HF_COUNT(codes); i++)
        if (with_ids || !codes[i].with_ids) status = measure_file(job, &codes[i], error);
    hf_store_free(&placed);
    hf_placement_free(&job->placement);
    return status;
}

static hf_status measure_all(comparison *job, const char *const *names, size_t count,
                             hf_error *error) {
    measure_trivial(job);
    /* The file comes first, so that a fault in it shows before the long work. */
    if (job->options.coordinates) HF_TRY(measure_order(job, NULL, error));
    for (size_t i = 0; i < count; i++) HF_TRY(measure_order(job, names[i], error));
    return HF_OK;
}

hf_status hf_compare(const hf_input *input, const hf_compare_options *options,
                     hf_measurement_handler handler, void *context, hf_error *error) {
    hf_input whole;
    comparison job = {.input = &whole, .handler = handler, .context = context};
    if (options) job.options = *options;
    const char *names[MOST_ORDERS];
    size_t count;
    HF_TRY(HF_CHECK_RESERVED(&job.options, error));
    HF_TRY(list_embedders(job.options.embedders, names, &count, error));
    job.allowance = hf_allowance_unbounded(job.options.threads, &job.options.observer);
    hf_status status = hf_input_load(input, &whole, error);
    if (status == HF_OK) status = measure_all(&job, names, count, error);
    hf_input_unload(input, &whole);
    return status;
}
