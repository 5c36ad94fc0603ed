/* Reading the table of symbols. All of it is checked and copied, so names can trust it. */
#include "format/ids/symbols.h"

#include "common/error.h"

_Static_assert(HF_LONGEST_PREFIX == (1 << HF_CODE_LENGTH_BITS) - 1, "any length has a code");
_Static_assert(HF_MAX_SYMBOLS << HF_CODE_LENGTH_BITS <= UINT16_MAX + 1, "an entry has 16 bits");
_Static_assert(HF_MAX_NAME < 1 << HF_AMOUNT_BITS, "an amount holds any length");

bool hf_assign_codes(const hf_rule *rules, unsigned count, uint16_t *codes) {
    uint8_t lengths[HF_MAX_SYMBOLS];
    for (unsigned i = 0; i < count; i++) lengths[i] = rules[i].code_length;
    return hf_prefix_codes(lengths, count, codes);
}

typedef struct fields {
    const uint8_t *bytes;
    uint64_t bit, end;
} fields;

static unsigned take(fields *in, unsigned width) {
    in->bit += width;
    return in->bit <= in->end ? (unsigned)hf_field_get(in->bytes, in->bit - width, width) : 0;
}

static bool take_rule(fields *in, unsigned amount_bits, hf_rule *rules, unsigned index) {
    hf_rule *rule = &rules[index];
    *rule = (hf_rule){.code_length = (uint8_t)take(in, HF_CODE_LENGTH_BITS), .atoms = 1};
    rule->pair = take(in, 1);
    if (!rule->pair) {
        rule->kind = (uint8_t)take(in, HF_ATOM_KIND_BITS);
        if (hf_atom_has_amount(rule->kind)) rule->amount = (uint16_t)take(in, amount_bits);
        if (hf_atom_has_byte(rule->kind)) rule->byte = (uint8_t)take(in, 8);
        rule->cuts = rule->kind >= HF_ATOM_OPEN_CUT;
        return rule->kind <= HF_ATOM_RAISE && rule->amount <= HF_MAX_NAME;
    }
    rule->left = (uint16_t)take(in, hf_bit_width(index));
    rule->right = (uint16_t)take(in, hf_bit_width(index));
    if (rule->left >= index || rule->right >= index) return false;
    unsigned atoms = rules[rule->left].atoms + rules[rule->right].atoms;
    rule->atoms = (uint8_t)atoms;
    rule->cuts = rules[rule->left].cuts;
    return atoms <= HF_MAX_SYMBOL_ATOMS && !rules[rule->right].cuts;
}

static bool take_rules(fields *in, unsigned amount_bits, hf_rule *rules, unsigned count) {
    unsigned atoms = 0;
    for (unsigned i = 0; i < count; i++) {
        if (!take_rule(in, amount_bits, rules, i)) return false;
        atoms += rules[i].atoms;
    }
    return atoms <= HF_MAX_TABLE_ATOMS && in->bit <= in->end;
}

/* The symbol being made has the last pieces. */
typedef struct maker {
    hf_symbol *symbol;
    hf_buffer pieces;
} maker;

static hf_piece *last_piece(const maker *self) {
    if (!self->symbol->piece_count) return NULL;
    return (hf_piece *)(self->pieces.bytes + self->pieces.size) - 1;
}

static hf_piece *add_piece(maker *self) {
    hf_piece *piece = (hf_piece *)hf_buffer_extend(&self->pieces, sizeof *piece);
    self->symbol->piece_count += piece != NULL;
    self->symbol->rare = true;
    return piece;
}

static void add_bytes(maker *self, const char *bytes, unsigned count) {
    hf_symbol *symbol = self->symbol;
    for (; count && !symbol->piece_count && symbol->length < HF_CHUNK - 1; count--)
        symbol->text[symbol->length++] = *bytes++;
    for (hf_piece *piece = last_piece(self); count; count--) {
        if (!piece || piece->length == HF_CHUNK - 1) piece = add_piece(self);
        if (!piece) return;
        piece->text[piece->length++] = *bytes++;
        symbol->piece_length++;
    }
}

static void add_holes(maker *self, uint8_t letters, unsigned count) {
    for (hf_piece *piece = last_piece(self); count; count--) {
        if (!piece || piece->length || piece->holes == HF_CHUNK || piece->letters != letters)
            piece = add_piece(self);
        if (!piece) return;
        piece->letters = letters;
        piece->holes++;
        self->symbol->piece_holes++;
        self->symbol->piece_length++;
    }
}

static void add_symbol(maker *self, const hf_symbol *part) {
    add_bytes(self, part->text, part->length);
    for (unsigned i = 0; i < part->piece_count; i++) {
        hf_piece piece = ((const hf_piece *)self->pieces.bytes)[part->first_piece + i];
        add_holes(self, piece.letters, piece.holes);
        add_bytes(self, piece.text, piece.length);
    }
}

static void make_atom(maker *self, const hf_rule *rule) {
    hf_symbol *symbol = self->symbol;
    unsigned kind = rule->kind;
    symbol->keep = hf_atom_has_amount(kind) ? rule->amount : HF_MAX_NAME;
    symbol->cuts = rule->cuts;
    symbol->raises = kind == HF_ATOM_RAISE ? UINT8_MAX : 0;
    symbol->rare = symbol->open = kind == HF_ATOM_OPEN_CUT;
    if (hf_atom_has_byte(kind)) add_bytes(self, (const char *)&rule->byte, 1);
    if (kind == HF_ATOM_LOWER_HOLE) add_holes(self, 'a' - '0' - 10, 1);
    if (kind == HF_ATOM_UPPER_HOLE) add_holes(self, 'A' - '0' - 10, 1);
}

static void make_pair(maker *self, const hf_symbol *left, const hf_symbol *right) {
    hf_symbol *symbol = self->symbol;
    symbol->keep = left->keep;
    symbol->cuts = left->cuts;
    symbol->raises = left->raises;
    symbol->rare = symbol->open = left->open;
    if (!left->piece_count && !right->piece_count && left->length + right->length < HF_CHUNK) {
        char text[2 * HF_CHUNK]; /* most symbols are short, and this spares them the loops */
        memcpy(text, left->text, HF_CHUNK);
        memcpy(text + left->length, right->text, HF_CHUNK);
        memcpy(symbol->text, text, HF_CHUNK);
        symbol->length = left->length + right->length;
        return;
    }
    add_symbol(self, left);
    add_symbol(self, right);
}

static bool make_symbols(hf_symbols *symbols, const hf_rule *rules, unsigned count) {
    hf_symbol *made = symbols->symbols = hf_zeros(count, sizeof *made);
    maker self = {0};
    for (unsigned i = 0; made && i < count; i++) {
        self.symbol = &made[i];
        made[i].first_piece = (uint32_t)(self.pieces.size / sizeof(hf_piece));
        if (rules[i].pair)
            make_pair(&self, &made[rules[i].left], &made[rules[i].right]);
        else
            make_atom(&self, &rules[i]);
    }
    symbols->pieces = (hf_piece *)self.pieces.bytes;
    return made && !self.pieces.failed;
}

static bool make_table(hf_symbols *symbols, const hf_rule *rules, const uint16_t *codes,
                       unsigned count) {
    unsigned longest = 0;
    for (unsigned i = 0; i < count; i++) longest = hf_max(longest, rules[i].code_length);
    symbols->mask = (1u << longest) - 1;
    symbols->table = hf_array((size_t)1 << longest, sizeof *symbols->table);
    for (unsigned i = 0; symbols->table && i < count; i++) {
        unsigned length = rules[i].code_length;
        for (unsigned at = codes[i]; length && at <= symbols->mask; at += 1u << length)
            symbols->table[at] = (uint16_t)(i << HF_CODE_LENGTH_BITS | length);
    }
    return symbols->table;
}

static hf_status fail_table(hf_error *error) {
    return HF_FAIL(error, HF_CORRUPT, "the ids section is damaged: its symbols are not valid");
}

hf_status hf_symbols_open(hf_symbols *symbols, unsigned count, unsigned amount_bits,
                          const uint8_t *bytes, size_t *size, hf_error *error) {
    *symbols = (hf_symbols){0};
    if (!count || count > HF_MAX_SYMBOLS || amount_bits > HF_AMOUNT_BITS) return fail_table(error);
    hf_rule *rules = hf_array(count, sizeof *rules);
    if (!rules) return HF_FAIL_MEMORY(error);
    uint16_t codes[HF_MAX_SYMBOLS];
    fields in = {bytes, 0, 8 * (uint64_t)*size};
    hf_status status = HF_OK;
    if (!take_rules(&in, amount_bits, rules, count) || !hf_assign_codes(rules, count, codes))
        status = fail_table(error);
    else if (!make_symbols(symbols, rules, count) || !make_table(symbols, rules, codes, count))
        status = HF_FAIL_MEMORY(error);
    else
        *size -= hf_divide_up(in.bit, 8);
    free(rules);
    return status;
}

void hf_symbols_close(hf_symbols *symbols) {
    free(symbols->table);
    free(symbols->symbols);
    free(symbols->pieces);
    *symbols = (hf_symbols){0};
}
