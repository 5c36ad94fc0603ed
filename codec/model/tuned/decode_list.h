/* Decoding one list. Each kernel file defines these, and then includes this through decode.h:
 *
 *   weigh(model, context, survival, columns)   a choice's chances, and its near lanes' rings modulo
 * 8 first_hit(model, survival, range, code, floors)   all floors, and the first at most `code`
 *   first_above(counts, rank)               the first of 32 counts above `rank`, modulo 2^16
 */
#ifndef HF_MODEL_TUNED_DECODE_LIST_H
#define HF_MODEL_TUNED_DECODE_LIST_H

#include "common/error.h"
#include "model/tuned/candidates.h"

HF_INLINE size_t decode_lane(const hf_tuned *model, hf_decoder *decoder,
                             const hf_survival *survival) {
    _Alignas(64) uint16_t room[3 * HF_LANES];
    uint16_t *floors = room + HF_LANES;
    floors[-1] = (uint16_t)(decoder->range >> 16);
    floors[HF_LANES] = 0;
    size_t lane =
        first_hit(model, survival, decoder->range, (uint32_t)(decoder->window >> 48), floors);
    uint32_t low = floors[lane], high = (floors - 1)[lane];
    hf_decoder_narrow(decoder, low << 16, (high - low) << 16);
    return lane;
}

HF_INLINE size_t decode_choice(const hf_tuned *model, hf_decoder *decoder,
                               hf_choice_context context, uint8_t columns[HF_LANES]) {
    hf_survival survival;
    weigh(model, &context, &survival, columns);
    return decode_lane(model, decoder, &survival);
}

HF_INLINE bool decode_yes(const hf_tuned *model, hf_decoder *decoder, hf_bit_context context) {
    return !hf_decode_bit(decoder, hf_bit_chance(model, &context));
}

/* The same, for an answer that is branched on: the prediction then carries the coder ahead too. */
HF_INLINE bool decode_branch(const hf_tuned *model, hf_decoder *decoder, hf_bit_context context) {
    uint32_t split = hf_range_split(decoder->range, hf_bit_chance(model, &context));
    if (hf_decoder_code(decoder) < split) return hf_decoder_narrow(decoder, 0, split), false;
    return hf_decoder_narrow(decoder, split, decoder->range - split), true;
}

HF_INLINE uint32_t decode_plain_bits(hf_decoder *decoder, unsigned count) {
    uint32_t unit = decoder->range >> count, value = hf_decoder_code(decoder) / unit;
    hf_decoder_narrow(decoder, value * unit, unit);
    return value;
}

HF_INLINE bool decode_copies(const hf_tuned *model, hf_decoder *decoder, const hf_list_state *list,
                             uint32_t room, size_t known) {
    return model->windows && room &&
           decode_branch(model, decoder, hf_copies_context(model, list, known));
}

/* How far back the reference lies among the `room` lists before the source. */
HF_INLINE uint32_t decode_reference(const hf_tuned *model, hf_decoder *decoder,
                                    const hf_list_state *list, uint32_t room,
                                    const hf_marks *linked) {
    room = (uint32_t)hf_min(room, model->windows * HF_NEAR);
    for (unsigned window = 0; window * HF_NEAR < room; window++) {
        uint8_t columns[HF_LANES];
        size_t lane = decode_choice(
            model, decoder, hf_reference_context(model, list, window, room, linked), columns);
        if (lane < HF_NEAR) return (uint32_t)hf_min(window * HF_NEAR + lane + 1, room);
    }
    return room;
}

/* Moves the kept candidates to the front, and marks them all. */
HF_INLINE void decode_kept(const hf_tuned *model, hf_decoder *decoder, hf_list_state *list,
                           uint32_t *items, size_t candidates, hf_marks *marks) {
    hf_marks_init(marks, list->source);
    for (size_t i = 0; i < candidates; i++) hf_marks_set(marks, items[i]);
    size_t kept = candidates;
    if (!decode_branch(model, decoder, hf_keep_all_context(list, candidates))) {
        hf_keep_state keep = hf_keep_start(list, candidates);
        kept = 0;
        for (size_t i = 0; i < candidates; i++) {
            uint32_t candidate = items[i];
            unsigned ring = hf_tuned_ring(&model->target_rings, candidate);
            bool yes = decode_yes(model, decoder, hf_keep_context(list, &keep, candidate, ring));
            hf_keep_update(&keep, candidate, ring, yes);
            items[kept] = candidate;
            kept += yes;
        }
    }
    list->copied = hf_copied_class(kept, candidates);
    list->count = kept;
}

/* The k-th node of the ring from position `edge`: at or after it, or before it. Or HF_NO_NODE. */
HF_INLINE uint32_t find_target(const hf_rings *rings, unsigned ring, uint32_t edge, uint64_t k,
                               bool left) {
    uint64_t before = rings->planes ? hf_rings_count(rings, HF_FEW_PLANES, ring, edge) : edge;
    uint64_t rank = left ? before - k : before + k - 1;
    if (HF_UNLIKELY(rank >= rings->sizes[ring])) return HF_NO_NODE;
    if (!rings->planes) return (uint32_t)rank;
    size_t block = rings->hints[ring][rank >> rings->hint_shift[ring]];
    unsigned ahead = first_above(hf_rings_column(rings, ring, block + 1), (uint16_t)rank);
    if (HF_UNLIKELY(ahead == HF_LANES)) return hf_rings_select(rings, ring, (uint32_t)rank);
    return hf_rings_find(rings, HF_FEW_PLANES, ring, hf_min(block + ahead, rings->block_count - 2),
                         (uint32_t)rank);
}

HF_INLINE uint64_t decode_jump(const hf_tuned *model, hf_decoder *decoder, hf_jump_context jump) {
    unsigned bits = (unsigned)decode_lane(model, decoder, hf_jump_survival(model, jump));
    uint64_t k = 1;
    if (HF_UNLIKELY(bits > HF_JUMP_BITS_AT_ONCE)) {
        k = (k << (bits - HF_JUMP_BITS_AT_ONCE)) +
            decode_plain_bits(decoder, bits - HF_JUMP_BITS_AT_ONCE);
        bits = HF_JUMP_BITS_AT_ONCE;
    }
    return (k << bits) + decode_plain_bits(decoder, bits);
}

/* Where a walk puts its arcs. */
typedef struct walk_output {
    hf_items *out;
    uint32_t *next, *end; /* `end` is where room, the limit or the longest possible list runs out */
    size_t base;          /* where the list starts in `out` */
    hf_status status;
} walk_output;

/* Finds room for at least one more arc after out->count, or the reason why there is none. */
static hf_status make_room(const hf_tuned *model, hf_items *out, size_t base) {
    if (out->count - base > model->max_degree) return HF_CORRUPT;
    if (out->count > out->limit) return HF_LIMIT;
    return HF_RESERVE(out->items, out->capacity, out->count + 1) ? HF_OK : HF_NO_MEMORY;
}

HF_INLINE void output_resume(const hf_tuned *model, walk_output *output) {
    const hf_items *out = output->out;
    output->next = out->items + out->count;
    output->end = out->items +
                  hf_min(hf_min(out->limit, output->base + model->max_degree) + 1, out->capacity);
}

/* One side of a walk, with the chances of its next choice. */
typedef struct weighed {
    _Alignas(64) hf_survival survival;
    uint8_t columns[HF_LANES];
} weighed;

HF_INLINE void weigh_step(const hf_tuned *model, hf_tally tally, const hf_walk *walk, bool left,
                          const hf_marks *excluded, weighed *next) {
    hf_choice_context context = hf_walk_context(model, &tally, walk, left, excluded);
    weigh(model, &context, &next->survival, next->columns);
}

HF_INLINE void weigh_early(const hf_tuned *model, hf_tally tally, const hf_walk *walk, bool left,
                           const hf_marks *excluded, weighed *next) {
    if (!hf_walk_jumped(walk)) weigh_step(model, tally, walk, left, excluded, next);
}

/* The lane of a step, as if all were made by one choice. `early` says that weigh_early has run. */
HF_INLINE size_t decode_move(const hf_tuned *model, hf_decoder *decoder, const hf_list_state *list,
                             const hf_tally *tally, const hf_walk *walk, bool left,
                             const hf_marks *excluded, weighed *next, bool early) {
    if (!hf_walk_jumped(walk)) {
        if (!early) weigh_step(model, *tally, walk, left, excluded, next);
        return decode_lane(model, decoder, &next->survival);
    }
    if (decode_branch(model, decoder, hf_end_context(tally, walk))) return HF_LANE_END;
    if (!decode_branch(model, decoder, hf_near_context(list, walk)))
        return HF_LANE_JUMP + (model->target_rings.planes ? decode_lane(model, decoder, &model->ring_choices[hf_ring_context(list, walk)]) : 0);
    weigh_step(model, *tally, walk, left, excluded, next);
    return hf_min(decode_lane(model, decoder, &next->survival), HF_NEAR - 1);
}

/* One step of one side. Returns whether the side goes on. */
HF_INLINE bool decode_step(const hf_tuned *model, hf_decoder *decoder, const hf_list_state *list,
                           hf_tally *tally, hf_walk *walk, bool left, const hf_marks *excluded,
                           weighed *next, bool early, walk_output *output) {
    const hf_rings *rings = &model->target_rings;
    size_t lane = decode_move(model, decoder, list, tally, walk, left, excluded, next, early);
    size_t room = hf_walk_room(model, walk, left);
    if (lane < HF_NEAR) {
        if (HF_UNLIKELY(lane >= room)) return false;
        hf_walk_step(walk, tally, left, lane, next->columns[lane] % HF_TUNED_RINGS);
    } else {
        if (lane == HF_LANE_END || HF_UNLIKELY(room <= HF_NEAR)) return false;
        size_t ring = hf_min(lane - HF_LANE_JUMP, rings->count - 1);
        uint64_t k = decode_jump(model, decoder, hf_jump_start(list, walk, ring));
        size_t target =
            find_target(rings, ring, left ? walk->at - HF_NEAR : walk->at + HF_NEAR + 1, k, left);
        /* Every step moves on, so that a walk ends whatever the bytes. */
        if (HF_UNLIKELY((left ? walk->at - target : target - walk->at) - 1 >= room))
            return output->status = HF_CORRUPT, false;
        hf_walk_jump(model, walk, tally, left, list->source, ring, (uint32_t)k, target);
    }
    if (HF_UNLIKELY(output->next >= output->end)) {
        output->out->count = (size_t)(output->next - output->out->items);
        hf_status status = make_room(model, output->out, output->base);
        if (status != HF_OK) return output->status = status, false;
        output_resume(model, output);
    }
    *output->next++ = (uint32_t)walk->at;
    return true;
}

/* The sides take turns. Neither waits for the other's position, so the CPU overlaps them. */
HF_INLINE hf_status decode_walks(const hf_tuned *model, hf_decoder *decoder, hf_list_state *list,
                                 const hf_marks *excluded, hf_items *out, size_t base) {
    walk_output output = {.out = out, .base = base};
    output_resume(model, &output);
    unsigned own_ring = hf_tuned_ring(&model->target_rings, list->source);
    hf_walk right = hf_walk_start(model, list, own_ring, false),
            left = hf_walk_start(model, list, own_ring, true);
    hf_tally tally = hf_tally_start(list);
    bool rightward = true;
    weighed next_right, next_left;
    if (left.at > 0) {
        weigh_early(model, tally, &right, false, excluded, &next_right);
        do {
            weigh_early(model, hf_tally_next(tally), &left, true, excluded, &next_left);
            rightward = decode_step(model, decoder, list, &tally, &right, false, excluded, &next_right, true, &output);
            if (!rightward) break;
            weigh_early(model, hf_tally_next(tally), &right, false, excluded, &next_right);
        } while (decode_step(model, decoder, list, &tally, &left, true, excluded, &next_left, true, &output));
    }
    hf_tally_alone(&tally);
    if (rightward) while (decode_step(model, decoder, list, &tally, &right, false, excluded, &next_right, false, &output)) {}
    else while (decode_step(model, decoder, list, &tally, &left, true, excluded, &next_left, false, &output)) {}
    out->count = (size_t)(output.next - out->items);
    if (output.status != HF_OK) return output.status;
    return out->count - base > model->max_degree ? HF_CORRUPT
           : out->count > out->limit             ? HF_LIMIT
                                                 : HF_OK;
}

/* A list in an hf_items: `sorted` ascending items, then the others as the walks found them. */
typedef struct decoded_list {
    size_t base, count, sorted;
    uint32_t source;
} decoded_list;

/* Decodes what follows the choice of a reference. With one, its sorted list lies at the end of
 * `out` from result->base on, and is replaced. Either way there is room for one more item. */
static hf_status decode_body(const hf_tuned *model, hf_decoder *resumed, hf_list_state list,
                             uint32_t back, size_t known, hf_items *out, decoded_list *result) {
    hf_decoder decoder = *resumed;
    hf_marks marks;
    hf_candidates candidates = {0};
    if (back) {
        uint32_t *items = out->items + result->base;
        candidates =
            hf_candidates_make(&list, list.source - back, items, out->count - result->base);
        decode_kept(model, &decoder, &list, items, candidates.count, &marks);
    }
    out->count = result->base + list.count;
    result->sorted = list.count;
    result->source = list.source;
    list.count += known;
    if (model->loops &&
        decode_branch(model, &decoder, hf_loop_context(&list, candidates.reference)))
        out->items[out->count++] = list.source;
    hf_status status = back ? decode_walks(model, &decoder, &list, &marks, out, result->base)
                            : decode_walks(model, &decoder, &list, NULL, out, result->base);
    result->count = out->count - result->base;
    *resumed = decoder;
    return status;
}

/* Merges `count` sorted items into the `sorted` ones at the start of `items`, from the back. */
HF_INLINE void merge_into(uint32_t *items, size_t sorted, const uint32_t *others, size_t count) {
    while (sorted && count) {
        uint32_t ours = items[sorted - 1], theirs = others[count - 1];
        items[sorted + count - 1] = (uint32_t)hf_max(ours, theirs);
        sorted -= ours > theirs;
        count -= ours <= theirs;
    }
    memcpy(items, others, count * sizeof *items);
}

static bool sort_list(hf_items *out, decoded_list *list, hf_items *spare) {
    size_t walked = list->count - list->sorted;
    if (!walked) return true;
    if (!HF_RESERVE(spare->items, spare->capacity, 2 * walked + 1)) return false;
    /* The left side's arcs descend and the right side's ascend, so they spread from the middle. */
    uint32_t *items = out->items + list->base, *low = spare->items + walked, *high = low;
    for (size_t i = list->sorted; i < list->count; i++) {
        bool left = items[i] < list->source;
        low[-1] = *high = items[i];
        low -= left;
        high += !left;
    }
    merge_into(items, list->sorted, low, walked);
    list->sorted = list->count;
    return true;
}

#endif
