#include "coder/elias_fano.h"

#include <assert.h>

/* Sets the widths, and finds where the parts start and end, in bytes. */
static void lay_out(hf_elias_fano *list, size_t *upper_at, size_t *lower_at, size_t *size) {
    uint64_t mean = list->count ? list->last / list->count : 0;
    list->lower_width = (unsigned)hf_min(mean ? hf_log2(mean) : 0, 57);
    list->upper_bits = list->count ? list->count + (list->last >> list->lower_width) : 0;
    list->sample_width = hf_bit_width(list->upper_bits);
    *upper_at =
        8 + hf_divide_up(hf_divide_up(list->count, HF_ELIAS_FANO_STEP) * list->sample_width, 8);
    *lower_at = *upper_at + hf_divide_up(list->upper_bits, 8);
    *size = 8 * hf_divide_up(*lower_at + hf_divide_up(list->count * list->lower_width, 8), 8);
}

size_t hf_elias_fano_size(uint64_t count, uint64_t last) {
    size_t upper_at, lower_at, size;
    lay_out(&(hf_elias_fano){.count = count, .last = last}, &upper_at, &lower_at, &size);
    return size;
}

bool hf_elias_fano_begin(hf_elias_fano_writer *writer, uint64_t count, uint64_t last,
                         hf_buffer *section) {
    hf_elias_fano list = {.count = count, .last = last};
    size_t upper_at, lower_at, size;
    lay_out(&list, &upper_at, &lower_at, &size);
    uint8_t *bytes = hf_buffer_extend(section, size + 8);
    if (!bytes) return false;
    section->size -= 8;
    hf_store64(bytes, last);
    *writer = (hf_elias_fano_writer){list, bytes + 8, bytes + upper_at, bytes + lower_at, 0};
    return true;
}

void hf_elias_fano_add(hf_elias_fano_writer *writer, uint64_t value) {
    const hf_elias_fano *list = &writer->shape;
    assert(writer->added < list->count && value <= list->last);
    uint64_t i = writer->added++, bit = (value >> list->lower_width) + i;
    if (i % HF_ELIAS_FANO_STEP == 0)
        hf_field_put(writer->samples, i / HF_ELIAS_FANO_STEP * list->sample_width, bit);
    writer->upper[bit / 8] |= 1 << bit % 8;
    hf_field_put(writer->lower, i * list->lower_width, hf_low_bits(value, list->lower_width));
}

size_t hf_elias_fano_open(hf_elias_fano *list, const uint8_t *bytes, size_t size, uint64_t count) {
    if (size < 8) return 0;
    *list = (hf_elias_fano){.count = count, .last = hf_load64(bytes)};
    size_t upper_at, lower_at, needed;
    lay_out(list, &upper_at, &lower_at, &needed);
    if (needed > size) return 0;
    list->samples = bytes + 8;
    list->upper = bytes + upper_at;
    list->lower = bytes + lower_at;
    return needed;
}

uint64_t hf_elias_fano_get(const hf_elias_fano *list, uint64_t index) {
    uint64_t bit = hf_field_get(list->samples, index / HF_ELIAS_FANO_STEP * list->sample_width,
                                list->sample_width);
    for (unsigned rank = index % HF_ELIAS_FANO_STEP; bit < list->upper_bits; bit += 56) {
        uint64_t word = hf_field_get(list->upper, bit, 56);
        if (rank < hf_popcount(word)) {
            uint64_t high = bit + hf_select_in_word(word, rank) - index;
            uint64_t low = hf_field_get(list->lower, index * list->lower_width, list->lower_width);
            return hf_min(high << list->lower_width | low, list->last);
        }
        rank -= hf_popcount(word);
    }
    return list->last;
}
