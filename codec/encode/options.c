/* The compressor's options: their defaults and their checks. */
#include "encode/options.h"

#include "common/bits.h"
#include "common/error.h"
#include "embed/embed.h"
#include "format/rings.h"

enum { USUAL_STEPS = 4, MAX_STEPS = 5, USUAL_BUCKETS = 16, MAX_BUCKETS = 64 };
_Static_assert((int)MAX_BUCKETS < HF_MAX_RINGS, "nodes without arcs take one more ring");

hf_compress_options hf_settle_options(const hf_compress_options *given) {
    hf_compress_options options = given ? *given : (hf_compress_options){0};
    if (!options.steps && !options.radial_buckets && !options.distance_buckets)
        options.steps = USUAL_STEPS;
    if (!options.radial_buckets) options.radial_buckets = USUAL_BUCKETS;
    if (!options.distance_buckets) options.distance_buckets = USUAL_BUCKETS;
    return options;
}

void hf_compress_options_init(hf_compress_options *options) {
    *options = hf_settle_options(NULL);
}

static hf_status check_range(const char *name, uint32_t value, uint32_t least, uint32_t most,
                             hf_error *error) {
    if (value >= least && value <= most) return HF_OK;
    return HF_FAIL(error, HF_BAD_ARGUMENT, "%s goes from %u to %u, not %u", name, least, most,
                   value);
}

static hf_status check_settled(const hf_compress_options *options, hf_error *error) {
    for (size_t i = 0; i < HF_COUNT(options->reserved); i++)
        if (options->reserved[i])
            return HF_FAIL(error, HF_BAD_ARGUMENT,
                           "a reserved option is set; start from hf_compress_options_init");
    HF_TRY(check_range("the model", options->model, HF_MODEL_TUNED, HF_MODEL_FAST, error));
    HF_TRY(check_range("the index", options->index, HF_INDEX_DEFAULT, HF_INDEX_INTERVAL, error));
    if (options->model == HF_MODEL_PAPER) {
        HF_TRY(check_range("--steps", options->steps, 0, MAX_STEPS, error));
        HF_TRY(check_range("--radial-buckets", options->radial_buckets, 1, MAX_BUCKETS, error));
        HF_TRY(check_range("--distance-buckets", options->distance_buckets, 2, MAX_BUCKETS, error));
    }
    if (options->index == HF_INDEX_RESTART && options->stride > 1)
        return HF_FAIL(
            error, HF_BAD_ARGUMENT,
            "the restart index has an entry for every node; use --stride with --index interval");
    if (options->map && !options->relabel)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "--map needs --relabel: other files keep their ids");
    if (options->embedder && options->coordinates)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "give --embedder or --coordinates, not both");
    return hf_embedder_check(options->embedder, error);
}

hf_status hf_compress_options_check(const hf_compress_options *options, hf_error *error) {
    hf_compress_options settled = hf_settle_options(options);
    return check_settled(&settled, error);
}
