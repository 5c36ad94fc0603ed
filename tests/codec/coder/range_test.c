#include <criterion/criterion.h>

#include "coder/adaptive.h"
#include "common/random.h"

/* Event i of the sequence that `seed` stands for: codes it, or checks that it comes back. */
static void event(uint64_t *seed, hf_encoder *encoder, hf_decoder *decoder) {
    uint32_t chance = (uint32_t)hf_random(seed) >> hf_random_below(seed, 32);
    uint32_t count = 1 + (uint32_t)hf_random_below(seed, 1u << hf_random_below(seed, 25));
    uint32_t value = hf_random_below(seed, 4) ? (uint32_t)hf_random_below(seed, count) : count - 1;
    bool binary = hf_random_below(seed, 3), bit = hf_random_below(seed, 4) == 0;
    if (encoder && binary) hf_encode_bit(encoder, bit, chance);
    if (encoder && !binary) hf_encode_uniform(encoder, value, count);
    if (decoder && binary) cr_assert_eq(hf_decode_bit(decoder, chance), bit);
    if (decoder && !binary) cr_assert_eq(hf_decode_uniform(decoder, count), value);
}

Test(range, runs_decode_between_their_offsets) {
    enum { RUNS = 5000 };
    for (unsigned unit = 1; unit <= 4; unit++) {
        static uint64_t offsets[RUNS + 1];
        hf_encoder encoder = HF_ENCODER_INIT;
        uint64_t seed = unit;
        for (int run = 0; run < RUNS; run++) {
            for (int i = 0; i < run % 9; i++) event(&seed, &encoder, NULL);
            hf_encoder_end_run(&encoder, offsets[run], unit);
            offsets[run + 1] = encoder.bits;
            cr_assert_eq(encoder.bits % unit, 0);
        }
        seed = unit;
        for (int run = 0; run < RUNS; run++) {
            hf_decoder decoder = hf_decoder_at(encoder.stream.bytes, offsets[run], offsets[run + 1],
                                               0, HF_FULL_RANGE);
            for (int i = 0; i < run % 9; i++) event(&seed, NULL, &decoder);
        }
        hf_buffer_free(&encoder.stream);
    }
}

Test(range, a_saved_interval_resumes_the_stream) {
    enum { EVENTS = 3000 };
    static hf_encoder saved[EVENTS];
    hf_encoder encoder = HF_ENCODER_INIT;
    uint64_t seed = 7;
    for (int i = 0; i < EVENTS; i++) {
        saved[i] = encoder;
        event(&seed, &encoder, NULL);
    }
    hf_encoder_flush(&encoder);
    seed = 7;
    for (int i = 0; i < EVENTS; i++) {
        hf_decoder decoder = hf_decoder_at(encoder.stream.bytes, saved[i].bits, encoder.bits,
                                           saved[i].low, saved[i].range);
        event(&seed, NULL, &decoder);
    }
    hf_buffer_free(&encoder.stream);
}

Test(adaptive, numbers_of_every_width_come_back) {
    hf_encoder encoder = HF_ENCODER_INIT;
    hf_adaptive_number writing = {0}, reading = {0};
    for (uint64_t i = 0; i < 4000; i++) hf_encode_number(&encoder, &writing, hf_mix(i) >> i % 64);
    hf_encoder_flush(&encoder);
    hf_decoder decoder = hf_decoder_at(encoder.stream.bytes, 0, encoder.bits, 0, HF_FULL_RANGE);
    for (uint64_t i = 0; i < 4000; i++)
        cr_assert_eq(hf_decode_number(&decoder, &reading), hf_mix(i) >> i % 64);
    hf_buffer_free(&encoder.stream);
}
