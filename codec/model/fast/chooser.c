/* Lists are taken in groups, which copy only within themselves. A first pass through a group finds
 * a few good references for each list, the forest settles among them, and a second pass spells. */
#include "model/fast/chooser.h"

#include "common/logarithm.h"
#include "model/fast/copier.h"
#include "model/fast/forest.h"
#include "model/fast/history.h"

enum { GROUP = 8192, TRIES = 3 };
_Static_assert(GROUP <= UINT16_MAX && (int)TRIES < HF_FAST_OPTIONS, "the forest holds a group");

/* A decoder's work, in the time of one step. */
static const float LIST_WORK = 16, COPY_WORK = 8, CUT_WORK = 1.5f, ARC_WORK = 0.06f;

/* The first pass does not know who will copy a list. It counts its work as if one other did, and
 * shortlists more boldly, since the forest can only choose among what was found. */
static const float CHOOSING_WEIGHT = 2, LISTING_WEIGHT = 0.5f;

typedef struct chooser {
    const hf_fast_plan *plan;
    hf_fast_history history;
    hf_fast_match matches[HF_FAST_REACH];
    hf_fast_copier copier;
    hf_fast_spelling best, trial;
    float best_cost;
    uint32_t first, end; /* of the group */
    hf_fast_node *nodes;
    size_t capacity;
} chooser;

uint64_t hf_fast_chooser_bytes(const hf_fast_plan *plan) {
    return sizeof(chooser) + GROUP * sizeof(hf_fast_node) + 12 * (uint64_t)plan->most_held +
           72 * (uint64_t)plan->longest;
}

static void free_chooser(void *memory) {
    chooser *self = memory;
    hf_fast_history_free(&self->history);
    hf_fast_copier_free(&self->copier);
    free(self->best.numbers);
    free(self->trial.numbers);
    free(self->nodes);
    free(self);
}

/* ---- One list ---- */

static size_t held_arcs(const chooser *self, hf_list list) {
    return list.count <= self->plan->longest ? list.count : 0;
}

static float own_work(const chooser *self, const hf_fast_spelling *spelling) {
    return LIST_WORK + (float)spelling->steps + ARC_WORK * (float)self->copier.list.count +
           (spelling->back ? COPY_WORK + CUT_WORK * (float)spelling->cuts : 0);
}

/* In a stretch a reference has been decoded anyway, however long its chain. */
static hf_fast_past inherited(const chooser *self, uint32_t back) {
    return back && self->plan->stride == 1 ? *hf_fast_past_of(&self->history, back)
                                           : (hf_fast_past){0};
}

static bool spell(chooser *self, uint32_t back, hf_fast_spelling *spelling) {
    return hf_fast_spell(&self->copier, back, hf_fast_past_list(&self->history, back), spelling);
}

/* Adds the list to the history, as `best` spells it. */
static bool remember(chooser *self) {
    const hf_fast_spelling *best = &self->best;
    size_t count = held_arcs(self, self->copier.list);
    uint32_t *room = hf_fast_history_room(&self->history, count);
    if (!room) return false;
    if (count)
        hf_fast_arrange(&self->copier, best, hf_fast_past_list(&self->history, best->back), room);
    hf_fast_past chain = inherited(self, best->back);
    hf_fast_history_add(&self->history, (hf_fast_past){.count = (uint32_t)count,
                                                       best->back,
                                                       chain.lists + 1,
                                                       chain.work + own_work(self, best)});
    return true;
}

/* ---- The first pass ---- */

typedef struct offer {
    uint32_t back;
    float gain;
} offer;

static float guess_gain(const chooser *self, uint32_t back, hf_fast_match match) {
    float kept = (float)match.common, all = (float)hf_fast_past_of(&self->history, back)->count;
    float fewer = kept < all - kept ? kept : all - kept;
    float cut_bits = fewer > 0 ? 0.7f * fewer * (1 + hf_quick_log2(all / fewer)) : 0;
    float work = inherited(self, back).work + COPY_WORK + fewer - kept;
    return (float)match.saved - cut_bits - hf_quick_log2((float)back) -
           LISTING_WEIGHT * self->plan->work_price * work;
}

/* The most promising references, the best first. Returns their number. */
static size_t shortlist(chooser *self, offer best[TRIES]) {
    uint16_t backs[HF_FAST_REACH + 1];
    size_t found = hf_fast_history_search(&self->history, self->copier.list, self->matches, backs);
    size_t count = 0;
    for (size_t i = 0; i < found; i++) {
        offer next = {backs[i], guess_gain(self, backs[i], self->matches[backs[i] - 1])};
        self->matches[next.back - 1] = (hf_fast_match){0};
        if (next.gain < 0) continue;
        size_t at = count;
        count += count < TRIES;
        for (; at && next.gain > best[at - 1].gain; at--)
            if (at < TRIES) best[at] = best[at - 1];
        if (at < TRIES) best[at] = next;
    }
    return count;
}

static bool add_option(chooser *self, hf_fast_node *node, uint32_t back) {
    for (size_t i = 0; i < node->count; i++)
        if (node->options[i].back == back) return true;
    if (!spell(self, back, &self->trial)) return false;
    hf_fast_option option = {back, (float)hf_fast_measure(&self->plan->book, &self->trial),
                             own_work(self, &self->trial)};
    node->options[node->count++] = option;
    hf_fast_past chain = inherited(self, back);
    float cost =
        option.bits + CHOOSING_WEIGHT * self->plan->work_price * (option.work + chain.work);
    if (back && (cost >= self->best_cost || chain.lists > HF_FAST_CHAIN)) return true;
    hf_fast_spelling beaten = self->best;
    self->best = self->trial;
    self->trial = beaten;
    self->best_cost = cost;
    node->chosen = node->count - 1;
    return true;
}

static bool find_options(chooser *self, hf_fast_node *node) {
    offer best[TRIES];
    size_t count = shortlist(self, best);
    if (!add_option(self, node, 0)) return false;
    for (size_t i = 0; i < count; i++)
        if (!add_option(self, node, best[i].back)) return false;
    /* The search sees only recent lists, but one earlier in their chain is quicker to decode. */
    for (uint32_t back = self->best.back; back && node->count < HF_FAST_OPTIONS;) {
        uint32_t more = hf_fast_past_of(&self->history, back)->back;
        back = more && back + more <= HF_FAST_REACH ? back + more : 0;
        if (!add_option(self, node, back)) return false;
    }
    return true;
}

static bool survey(chooser *self, hf_list list) {
    hf_fast_node *node = &self->nodes[self->end - self->first];
    *node = (hf_fast_node){0};
    hf_fast_copier_begin(&self->copier, self->end++, self->plan->book.codes.loops, list);
    return find_options(self, node) && remember(self);
}

static hf_status plan_group(chooser *self, uint32_t first, hf_coding *coding, hf_error *error) {
    const hf_fast_plan *plan = self->plan;
    uint64_t end = hf_min((uint64_t)first + GROUP, coding->end);
    if (plan->stride > 1) end = hf_min(end, (uint64_t)first - first % plan->stride + plan->stride);
    if (!HF_RESERVE(self->nodes, self->capacity, end - first)) return HF_FAIL_MEMORY(error);
    hf_fast_history_restart(&self->history, first);
    for (self->first = self->end = first; self->end < end;) {
        hf_list list;
        HF_TRY(hf_read_list(&coding->earlier, self->end, &list, error));
        list.count = held_arcs(self, list);
        if (self->history.count + list.count > plan->most_held) break;
        if (!survey(self, list)) return HF_FAIL_MEMORY(error);
    }
    if (plan->stride == 1) hf_fast_improve(self->nodes, self->end - first, plan->work_price);
    hf_fast_history_restart(&self->history, first);
    return HF_OK;
}

/* ---- The second pass ---- */

/* The forest does not count a chain's lists, so its choice may have become too long for a reader.
 */
static uint32_t final_back(const chooser *self, const hf_fast_node *node) {
    const hf_fast_option *best = &node->options[node->chosen];
    if (inherited(self, best->back).lists <= HF_FAST_CHAIN) return best->back;
    best = node->options;
    for (const hf_fast_option *other = best; other < node->options + node->count; other++)
        if (other->bits < best->bits && inherited(self, other->back).lists <= HF_FAST_CHAIN)
            best = other;
    return best->back;
}

hf_status hf_fast_choose(const hf_fast_plan *plan, uint32_t position, hf_coding *coding,
                         hf_fast_choice *choice, hf_error *error) {
    if (!coding->memory) coding->memory = hf_zeros(1, sizeof(chooser));
    chooser *self = coding->memory;
    if (!self) return HF_FAIL_MEMORY(error);
    coding->free_memory = free_chooser;
    self->plan = plan;
    if (position == coding->first || position == self->end)
        HF_TRY(plan_group(self, position, coding, error));
    hf_list list;
    HF_TRY(hf_read_list(&coding->own, position, &list, error));
    hf_fast_copier_begin(&self->copier, position, plan->book.codes.loops, list);
    uint32_t back = final_back(self, &self->nodes[position - self->first]);
    if (!spell(self, back, &self->best) || !remember(self)) return HF_FAIL_MEMORY(error);
    *choice = (hf_fast_choice){&self->best, hf_fast_past_of(&self->history, 1)->work};
    return HF_OK;
}
