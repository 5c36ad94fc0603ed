#include "coder/adaptive.h"
#include "format/values/code.h"

static void write_keys(hf_encoder *encoder, const hf_value_code *code) {
    hf_adaptive_number fields = {0}, keys = {0};
    const hf_keying *keying = &code->keying;
    const uint64_t numbers[] = {keying->origin << 1 ^ -(keying->origin >> 63),
                                keying->step,
                                keying->scaled ? keying->scale + 1 : 0,
                                code->usual.missing,
                                code->usual.key,
                                code->own_contexts,
                                code->common_count};
    for (size_t i = 0; i < HF_COUNT(numbers); i++) hf_encode_number(encoder, &fields, numbers[i]);
    for (unsigned i = 0; i < code->common_count; i++)
        hf_encode_number(encoder, &keys, code->common[i]);
}

static void write_lengths(hf_encoder *encoder, const hf_value_code *code) {
    hf_adaptive_bit uses[2] = {0};
    hf_adaptive_number lengths[2] = {0};
    bool used = false;
    for (unsigned token = 0; token < HF_VALUE_TOKENS; token++) {
        hf_adaptive_bit *model = &uses[used];
        used = false;
        for (unsigned c = 0; c < HF_VALUE_CONTEXTS; c++) used |= code->lengths[c][token] != 0;
        hf_encode_adaptive_bit(encoder, model, used);
        for (unsigned c = 0, last = 1; used && c < HF_VALUE_CONTEXTS; c++)
            if (hf_code_context(code, c) == c) {
                hf_encode_number(encoder, &lengths[last != 0], code->lengths[c][token]);
                last = code->lengths[c][token];
            }
    }
}

void hf_value_code_write(const hf_value_code *code, hf_buffer *bytes) {
    hf_encoder encoder = HF_ENCODER_INIT;
    write_keys(&encoder, code);
    write_lengths(&encoder, code);
    hf_encoder_finish(&encoder, bytes);
}
