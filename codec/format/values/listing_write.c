/* Four passes over the rows: for a sample, for the keying, to count the tokens and to write them.
 */
#include "format/index.h"
#include "format/values/fit.h"
#include "format/values/listing.h"
#include "source/schema.h"

enum { MOST_SAMPLED = 1 << 16, SAMPLE_STRETCH = 256, FLOAT_SAMPLE = 4096, FLUSH_BYTES = 1 << 16 };

typedef struct writer {
    const hf_value_listing_request *request;
    hf_spool *parts;
    hf_value_sample sample;
    uint64_t arcs, sample_period; /* of so many stretches of arcs, the first is sampled */
    bool admitted;
    hf_value_code code;
    hf_spelling spelling;
    hf_value_speller speller;
    hf_token_counts counts;
    hf_token_codes codes;
    hf_bit_buffer bits;
    hf_spool starts; /* of the runs that are not empty */
    uint8_t *marks;
    uint64_t run_start, digest;
} writer;

/* A value of a node's list, and whether it is the last there. */
typedef struct entry {
    uint32_t node, place;
    bool ends_list, missing;
    int64_t value;
} entry;

typedef hf_status entry_visitor(writer *self, entry next, hf_error *error);

typedef struct walk {
    writer *self;
    entry_visitor *visit;
} walk;

static hf_status visit_window(void *context, unsigned worker, const hf_window *window,
                              hf_error *error) {
    (void)worker;
    const walk *job = context;
    unsigned column = job->self->request->column;
    hf_row_reader rows;
    hf_window_rows(window, &rows);
    for (uint32_t node = window->first; node < window->end; node++)
        for (size_t place = 0, count = hf_window_list(window, node).count; place < count; place++) {
            const uint64_t *row;
            HF_TRY(hf_take_row(&rows, &row, error));
            entry next = {node, (uint32_t)place, place + 1 == count, hf_row_lacks(row, column),
                          hf_row_value(row, column)};
            HF_TRY(job->visit(job->self, next, error));
        }
    return HF_OK;
}

static hf_status each_entry(writer *self, entry_visitor *visit, hf_error *error) {
    return hf_each_window(self->request->lists, visit_window, &(walk){self, visit}, error);
}

/* ---- Fitting ---- */

static hf_status sample_entry(writer *self, entry next, hf_error *error) {
    (void)error;
    hf_value_sample *sample = &self->sample;
    uint64_t arc = self->arcs++;
    if (arc / SAMPLE_STRETCH % self->sample_period) return HF_OK;
    bool starts = !next.place || (self->sample_period > 1 && arc % SAMPLE_STRETCH == 0);
    sample->values[sample->count] = next.value;
    sample->marks[sample->count++] =
        (starts ? HF_SAMPLE_STARTS_LIST : 0) | (next.missing ? HF_SAMPLE_MISSING : 0);
    return HF_OK;
}

static hf_status admit_entry(writer *self, entry next, hf_error *error) {
    (void)error;
    if (!next.missing) hf_keying_admit(&self->code.keying, next.value, !self->admitted);
    self->admitted |= !next.missing;
    return HF_OK;
}

static hf_status spell_entry(writer *self, entry next, hf_error *error) {
    (void)error;
    if (!next.place) hf_speller_start_list(&self->speller);
    hf_speller_add(&self->speller, next.missing ? (hf_keyed){.missing = true}
                                                : hf_key_of(&self->code.keying, next.value));
    return HF_OK;
}

static hf_keying start_keying(const hf_value_sample *sample) {
    int64_t floats[FLOAT_SAMPLE];
    size_t count = 0;
    for (size_t i = 0; i < sample->count; i += hf_divide_up(sample->count, FLOAT_SAMPLE))
        if (!(sample->marks[i] & HF_SAMPLE_MISSING)) floats[count++] = sample->values[i];
    return hf_keying_for_floats(floats, count);
}

static hf_status fit(writer *self, hf_error *error) {
    uint64_t arcs = self->request->lists->arcs, room = hf_min(arcs, MOST_SAMPLED);
    self->sample_period = hf_divide_up(arcs, MOST_SAMPLED);
    self->sample = (hf_value_sample){hf_array(room, sizeof(int64_t)), hf_array(room, 1), 0};
    if (!self->sample.values || !self->sample.marks) return HF_FAIL_MEMORY(error);
    HF_TRY(each_entry(self, sample_entry, error));
    if (self->request->floats) self->code.keying = start_keying(&self->sample);
    HF_TRY(each_entry(self, admit_entry, error));
    if (!hf_fit_spelling(&self->sample, &self->code, &self->spelling, &self->counts))
        return HF_FAIL_MEMORY(error);
    memset(self->counts, 0, sizeof self->counts);
    self->speller = (hf_value_speller){&self->code, &self->spelling, .counts = &self->counts};
    HF_TRY(each_entry(self, spell_entry, error));
    if (!hf_fit_lengths(&self->counts, &self->code)) return HF_FAIL_MEMORY(error);
    hf_buffer bytes = {0};
    hf_value_code_write(&self->code, &bytes);
    return hf_spool_absorb(&self->parts[HF_VALUES_CODE], &bytes, error);
}

/* ---- The runs ---- */

static uint8_t *mark_bits(uint8_t *marks, uint64_t node) {
    return marks + node / HF_MARK_BLOCK * HF_MARK_BLOCK_BYTES + 4 + node % HF_MARK_BLOCK / 8;
}

static hf_status write_entry(writer *self, entry next, hf_error *error) {
    HF_TRY(spell_entry(self, next, error));
    self->digest +=
        hf_digest_value(self->request->key, next.node, next.place, next.value, next.missing);
    if (self->bits.bytes.size >= FLUSH_BYTES)
        HF_TRY(hf_spool_absorb(&self->parts[HF_VALUES_RUNS], &self->bits.bytes, error));
    if (!next.ends_list || self->bits.count == self->run_start) return HF_OK;
    *mark_bits(self->marks, next.node) |= 1 << next.node % 8;
    HF_TRY(hf_spool_write(&self->starts, &self->run_start, sizeof self->run_start, error));
    self->run_start = self->bits.count;
    return HF_OK;
}

static hf_status write_runs(writer *self, hf_error *error) {
    for (unsigned c = 0; c < HF_VALUE_CONTEXTS; c++)
        hf_prefix_codes(self->code.lengths[c], HF_VALUE_TOKENS, self->codes[c]);
    self->speller = (hf_value_speller){&self->code, &self->spelling, .codes = &self->codes,
                                       .bits = &self->bits};
    HF_TRY(each_entry(self, write_entry, error));
    hf_bits_end(&self->bits);
    HF_TRY(hf_spool_absorb(&self->parts[HF_VALUES_RUNS], &self->bits.bytes, error));
    return hf_spool_write(&self->starts, &self->bits.count, sizeof self->bits.count, error);
}

/* ---- The index ---- */

/* An empty run starts where the next one does. */
static hf_status start_every_run(writer *self, hf_spool *starts, hf_error *error) {
    hf_row_reader marked;
    const uint64_t *start;
    hf_row_reader_init(&marked, (hf_rows){&self->starts, 1}, 0, hf_spool_size(&self->starts) / 8);
    HF_TRY(hf_take_row(&marked, &start, error));
    for (uint64_t node = 0; node <= self->request->lists->nodes; node++) {
        HF_TRY(hf_spool_write(starts, start, sizeof *start, error));
        if (*mark_bits(self->marks, node) >> node % 8 & 1)
            HF_TRY(hf_take_row(&marked, &start, error));
    }
    return HF_OK;
}

static hf_status write_index(writer *self, size_t mark_bytes, hf_error *error) {
    static const hf_spool no_intervals;
    hf_spool *index = &self->parts[HF_VALUES_INDEX];
    uint64_t nodes = self->request->lists->nodes, bits = self->bits.count;
    if (mark_bytes + hf_elias_fano_size(hf_spool_size(&self->starts) / 8, bits) <
        hf_elias_fano_size(nodes + 1, bits)) {
        for (size_t at = 0, before = 0; at < mark_bytes; at += HF_MARK_BLOCK_BYTES) {
            hf_store32(self->marks + at, (uint32_t)before);
            for (size_t word = 4; word < HF_MARK_BLOCK_BYTES; word += 8)
                before += hf_popcount(hf_load64(self->marks + at + word));
        }
        HF_TRY(hf_spool_write(&self->parts[HF_VALUES_MARKS], self->marks, mark_bytes, error));
        return hf_index_write(&self->starts, &no_intervals, index, error);
    }
    hf_spool starts = hf_spool_within(self->request->allowance);
    hf_status status = start_every_run(self, &starts, error);
    if (status == HF_OK) status = hf_index_write(&starts, &no_intervals, index, error);
    hf_spool_free(&starts);
    return status;
}

hf_status hf_value_listing_write(const hf_value_listing_request *request,
                                 hf_spool parts[HF_VALUES_PARTS], uint64_t *digest,
                                 hf_error *error) {
    size_t mark_bytes = (request->lists->nodes / HF_MARK_BLOCK + (size_t)1) * HF_MARK_BLOCK_BYTES;
    writer *self = hf_zeros(1, sizeof *self);
    if (!self) return HF_FAIL_MEMORY(error);
    self->request = request;
    self->parts = parts;
    self->starts = hf_spool_within(request->allowance);
    self->marks = hf_zeros(mark_bytes, 1);
    hf_status status = self->marks ? fit(self, error) : HF_FAIL_MEMORY(error);
    if (status == HF_OK) status = write_runs(self, error);
    if (status == HF_OK) status = write_index(self, mark_bytes, error);
    *digest += self->digest;
    free(self->sample.values);
    free(self->sample.marks);
    free(self->marks);
    hf_buffer_free(&self->bits.bytes);
    hf_spool_free(&self->starts);
    free(self);
    return status;
}
