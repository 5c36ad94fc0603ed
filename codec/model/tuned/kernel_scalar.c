/* The portable kernels, which are also the reference for the vector ones. */
#include "model/tuned/context.h"

static void weigh(const hf_tuned *model, const hf_choice_context *context, hf_survival *survival,
                  uint8_t columns[HF_LANES]) {
    int8_t by_ring[HF_LANES] = {0}, sums[HF_LANES] = {0};
    for (unsigned i = 0; i < context->ring_row_count; i++)
        for (unsigned lane = 0; lane < HF_LANES; lane++)
            by_ring[lane] = hf_saturate(by_ring[lane] + model->cells[context->ring_rows[i] + lane]);
    for (unsigned i = 0; i < context->lane_row_count; i++)
        for (unsigned lane = 0; lane < HF_LANES; lane++)
            sums[lane] = hf_saturate(sums[lane] + model->cells[context->lane_rows[i] + lane]);
    for (unsigned lane = 0; lane < HF_LANES; lane++) {
        int mark = hf_choice_marked(context, lane) ? model->cells[context->mark_row + lane] : 0;
        columns[lane] = (uint8_t)hf_choice_column(context, lane);
        int sum = hf_saturate(sums[lane] + mark) + by_ring[columns[lane]];
        int8_t ceiling = model->cells[context->ceiling_row + lane];
        survival->lanes[lane] = hf_tuned_misses[hf_tuned_level(sum < ceiling ? sum : ceiling)];
    }
    hf_tuned_multiply(survival);
}

static size_t first_hit(const hf_tuned *model, const hf_survival *survival, uint32_t range,
                        uint32_t code, uint16_t floors[HF_LANES]) {
    (void)model;
    size_t misses = 0;
    for (int lane = 0; lane < HF_LANES; lane++) {
        floors[lane] = (uint16_t)hf_lane_floor(survival, range, lane);
        misses += code < floors[lane];
    }
    return misses;
}

static unsigned first_above(const uint8_t *counts, uint16_t rank) {
    unsigned i = 0;
    while (i < HF_LANES && (int16_t)(rank - hf_load16(counts + 2 * i)) >= 0) i++;
    return i;
}

#include "model/tuned/decode.h"

const hf_tuned_kernel_set hf_scalar_kernels = {"scalar", survive, count_between, decode_lists,
                                               decode_next};
