#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tool.h"

typedef struct outputs {
    const char *coordinates, *bvgraph;
    bool smallest;
} outputs;

static void protect_inputs(const invocation *call, const char *coordinates, const char *output) {
    protect_operands(call, output);
    protect_input(call, coordinates, output);
}

static void protect_from_bvgraph(const invocation *call, const char *coordinates,
                                 const char *name) {
    static const char *const endings[] = {".graph", ".offsets", ".properties", ".ids"};
    size_t length = strlen(name), ending = strlen(endings[0]);
    if (length >= ending && strcmp(name + length - ending, endings[0]) == 0) length -= ending;
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        char path[FILENAME_MAX];
        snprintf(path, sizeof path, "%.*s%s", (int)length, name, endings[i]);
        protect_inputs(call, coordinates, path);
    }
}

static hf_status write_outputs(const hf_embedding *embedding, const outputs *to, hf_error *error) {
    const hf_likelihood *fit = hf_embedding_likelihood(embedding);
    if (isnan(fit->radius))
        notice("R and T have no fit, as near nodes are not linked more often than far ones");
    else
        notice("R %.4g, T %.4g, log-likelihood %s%.6g", fit->radius, fit->temperature,
               fit->sampled ? "about " : "", fit->log_likelihood);
    clear_progress();
    hf_status status =
        to->coordinates ? hf_embedding_write(embedding, to->coordinates, error) : HF_OK;
    if (status == HF_OK && to->bvgraph)
        status = hf_embedding_write_bvgraph(embedding, to->bvgraph, to->smallest, error);
    return status;
}

static int run(invocation *call) {
    hf_embed_options options = {0};
    hf_read_options read = {0};
    outputs to = {0};
    parse_options(
        call, (const option[]){
                  OUTPUT_OPTION(&to.coordinates, false,
                                "the coordinate file to write (default: standard output, unless "
                                "--bvgraph is given)"),
                  {"bvgraph", "NAME",
                   "write the graph in this order as NAME.graph, .offsets and .properties; line i "
                   "of NAME.ids is the id of node i",
                   .text = &to.bvgraph},
                  {"smallest", NULL, "with --bvgraph: window 16 and unlimited chains, not 7 and 3",
                   .flag = &to.smallest},
                  EMBEDDER_OPTIONS(&options.embedder, &options.coordinates),
                  INPUT_OPTIONS(&read),
                  SEED_OPTION(&options.seed),
                  THREADS_OPTION(&options.threads),
                  QUIET_OPTION,
                  {0},
              });
    hf_error error;
    check_usage(call, hf_embed_options_check(&options, &error), &error);
    if (to.smallest && !to.bvgraph) usage_error(call, "--smallest needs --bvgraph");
    if (!to.coordinates && !to.bvgraph) to.coordinates = "-";
    protect_inputs(call, options.coordinates, to.coordinates);
    if (to.bvgraph) protect_from_bvgraph(call, options.coordinates, to.bvgraph);
    read.threads = options.threads;
    read.observer = options.observer = make_observer();

    hf_input *input = NULL;
    hf_embedding *embedding = NULL;
    hf_status status = hf_read(call->words, call->count, &read, &input, &error);
    if (status == HF_OK) status = hf_embed(input, &options, &embedding, &error);
    if (status == HF_OK) status = write_outputs(embedding, &to, &error);
    hf_embedding_free(embedding);
    hf_input_free(input);
    return finish(status, &error);
}

const command embed_command = {
    .name = "embed",
    .operands = "INPUT...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "Place a graph's nodes in the hyperbolic plane",
    .details =
        "Writes the fitted R, T and log-likelihood, then each node's id, radius and angle in "
        "radians, in order around the circle. --coordinates reads that file too.",
    .run = run,
};
