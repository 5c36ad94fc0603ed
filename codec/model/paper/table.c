#include "model/paper/table.h"

#include "common/error.h"

enum { GAP_CONTEXTS = 2 };

typedef struct channel {
    hf_number_coder code;
    void *coder;
    bool valid;
    hf_adaptive_number header, loop, end[3], gap[GAP_CONTEXTS], level[2];
} channel;

hf_status hf_paper_table_init(hf_paper_table *table, uint32_t nodes, uint32_t sources,
                              uint32_t targets, hf_error *error) {
    *table = (hf_paper_table){.sources = sources,
                              .targets = targets,
                              .last_mark = hf_mark_of(nodes / 2),
                              .loops = hf_zeros(sources, 1),
                              .rows = hf_zeros((size_t)sources * targets, sizeof *table->rows)};
    return table->loops && table->rows ? HF_OK : HF_FAIL_MEMORY(error);
}

void hf_paper_table_free(hf_paper_table *table) {
    free(table->loops);
    free(table->rows);
    *table = (hf_paper_table){0};
}

/* A number from 0 to `most`. */
static int code_plain(channel *link, hf_adaptive_number *model, int value, int most) {
    uint64_t coded = link->code(link->coder, model, (uint64_t)value);
    if (coded <= (uint64_t)most) return (int)coded;
    link->valid = false;
    return most;
}

/* Differences 0, -1, 1, -2, ... as 0, 1, 2, 3, ... */
static int fold(int difference) {
    return difference < 0 ? -2 * difference - 1 : 2 * difference;
}

static int unfold(int folded) {
    return folded % 2 ? -(folded + 1) / 2 : folded / 2;
}

static int clamp(int value, int least, int most) {
    return value < least ? least : value > most ? most : value;
}

static uint8_t within(channel *link, int value, int least, int most) {
    if (value < least || value > most) link->valid = false;
    return (uint8_t)clamp(value, least, most);
}

static uint8_t code_level(channel *link, hf_adaptive_number *model, int level, int guess) {
    guess = clamp(guess, 1, HF_PAPER_LEVELS - 1);
    int coded = code_plain(link, model, level ? 1 + fold(level - guess) : 0, 2 * HF_PAPER_LEVELS);
    return coded ? within(link, guess + unfold(coded - 1), 1, HF_PAPER_LEVELS - 1) : 0;
}

/* Equal distances lie at nearly equal ratios of steps for all rings, so a row's ends are nearly
 * those of the row before it, shifted. */
static void code_shared_row(channel *link, hf_paper_row *row, const hf_paper_row *before,
                            int last_mark) {
    row->count = before->count;
    memcpy(row->levels, before->levels, sizeof row->levels);
    for (int i = 0, start = 0, shift = 0; i < row->count; start = row->ends[i++]) {
        if (start == last_mark) {
            row->ends[i] = (uint8_t)last_mark;
            continue;
        }
        int guess = clamp(before->ends[i] + shift, start, last_mark);
        hf_adaptive_number *model = &link->end[start ? 2 : guess ? 1 : 0];
        int coded = code_plain(link, model, fold(row->ends[i] - guess), 2 * HF_PAPER_MARKS);
        row->ends[i] = within(link, guess + unfold(coded), start, last_mark);
        shift = row->ends[i] - before->ends[i];
    }
}

/* Odds fall about as the steps grow, and both scales have four values to a doubling. */
static void code_own_row(channel *link, hf_paper_row *row, int *first_level, int last_mark) {
    int count = 0;
    for (int start = 0, gap_before = 0; start < last_mark && count < HF_PAPER_MAX_CELLS; count++) {
        int left = last_mark - start, gap = count < row->count ? row->ends[count] - start : 0;
        int coded = gap == left ? 0 : gap + 1;
        coded = code_plain(link, &link->gap[left < 12], coded, left);
        gap = coded ? coded - 1 : left;
        if (!gap) break;
        bool follows = count && row->levels[count - 1];
        int guess = follows ? row->levels[count - 1] - (gap + gap_before) / 2 : *first_level;
        row->levels[count] = code_level(link, &link->level[follows], row->levels[count], guess);
        row->ends[count] = (uint8_t)(start += gap);
        gap_before = gap;
    }
    row->count = (uint8_t)count;
    if (count && row->levels[0]) *first_level = row->levels[0];
}

static hf_paper_row code_shared_levels(channel *link, const hf_paper_row *first) {
    hf_paper_row row = {0};
    row.count = (uint8_t)code_plain(link, &link->header, first->count, HF_PAPER_MAX_CELLS);
    for (int i = 0, guess = 4 * (HF_PAPER_ODDS_SHIFT - 2); i < row.count; i++) {
        row.levels[i] = code_level(link, &link->level[0], first->levels[i], guess);
        if (row.levels[i]) guess = row.levels[i];
    }
    return row;
}

static void code_rows(channel *link, hf_paper_table *table) {
    hf_paper_row origin = table->shared ? code_shared_levels(link, table->rows) : (hf_paper_row){0};
    int first_level = 4 * (HF_PAPER_ODDS_SHIFT - 2), last_mark = (int)table->last_mark;
    for (uint32_t source = 0; source < table->sources; source++) {
        for (uint32_t target = 0; target < table->targets; target++) {
            hf_paper_row *row = &table->rows[source * table->targets + target];
            const hf_paper_row *before = target ? row - 1 : source ? row - table->targets : &origin;
            if (table->mirrored && target < source)
                *row = table->rows[target * table->targets + source];
            else if (table->shared)
                code_shared_row(link, row, before, last_mark);
            else
                code_own_row(link, row, &first_level, last_mark);
        }
    }
}

bool hf_paper_table_code(hf_paper_table *table, hf_number_coder code, void *coder) {
    channel link = {.code = code, .coder = coder, .valid = true};
    int flags = code_plain(&link, &link.header, table->mirrored + 2 * table->shared, 3);
    table->mirrored = flags & 1;
    table->shared = flags & 2;
    if (table->mirrored && table->sources != table->targets) return false;
    for (uint32_t ring = 0, guess = 4 * (HF_PAPER_ODDS_SHIFT - 2); ring < table->sources; ring++) {
        table->loops[ring] = code_level(&link, &link.loop, table->loops[ring], (int)guess);
        if (table->loops[ring]) guess = table->loops[ring];
    }
    code_rows(&link, table);
    return link.valid;
}
