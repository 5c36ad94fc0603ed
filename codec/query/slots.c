#include "query/slots.h"

enum { LEAST_BITS = 8 };

hf_status hf_slots_reserve(hf_slots *slots, size_t more, hf_error *error) {
    size_t count = slots->nodes.count, total = count + more;
    HF_TRY_ROOM(slots->nodes, total, error);
    if (slots->bits && 2 * total <= (size_t)1 << slots->bits) return HF_OK;
    unsigned bits = (unsigned)hf_max(hf_bit_width(3 * total), LEAST_BITS);
    HF_TRY_ROOM(slots->table, (size_t)1 << bits, error);
    memset(slots->table.items, 0xff, sizeof *slots->table.items << bits);
    slots->bits = bits;
    slots->nodes.count = 0;
    for (size_t i = 0; i < count; i++) hf_slots_add(slots, slots->nodes.items[i]);
    return HF_OK;
}
