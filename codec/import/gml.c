/* GML: keys with values, and lists of them in brackets. */
#include "common/bits.h"
#include "import/readers.h"
#include "import/roster.h"
#include "source/id_text.h"

typedef enum token_kind { END, BARE, STRING, OPEN, CLOSE } token_kind;

typedef struct token {
    token_kind kind;
    hf_word text;
} token;

static token next_token(hf_scanner *text) {
    while (!text->started || hf_at_line_end(text) || *text->next == '#')
        if (!hf_next_line(text)) return (token){END, hf_word_of("")};
    const char *start = text->next;
    if (*start == '[' || *start == ']')
        return (token){*text->next++ == '[' ? OPEN : CLOSE, {start, 1}};
    size_t length = *start == '"' ? strcspn(start + 1, "\"") + 2 : strcspn(start, " \t\r\n[]\"");
    if (length > HF_MAX_LINE)
        hf_refuse_length(text, "a value");
    else if (length > (size_t)(text->end - start))
        hf_scanner_fail(text, HF_BAD_INPUT, "a quote is never closed: the file is cut off");
    else
        hf_scanner_advance(text, start + length);
    if (text->status != HF_OK) return (token){END, hf_word_of("")};
    return *start == '"' ? (token){STRING, {start + 1, length - 2}}
                         : (token){BARE, {start, length}};
}

bool hf_is_gml(hf_scanner preview) {
    for (int pairs = 0; pairs < 8; pairs++) {
        token key = next_token(&preview), value = next_token(&preview);
        if (key.kind != BARE) return false;
        if (hf_word_in(key.text, "graph")) return value.kind == OPEN;
        if (!hf_word_in(key.text, "creator version comment")) return false;
    }
    return false;
}

/* A value that outlives its token. One byte too many marks it as too long. */
typedef struct field {
    bool given;
    size_t length;
    char text[HF_MAX_NAME + 4];
} field;

/* The character that "#233", "#xe9" or "amp" stands for, or 0. */
static uint32_t entity_code(hf_word name) {
    static const char *const names[] = {"amp", "quot", "lt", "gt", "apos"};
    for (size_t i = 0; i < HF_COUNT(names); i++)
        if (hf_word_in(name, names[i])) return (uint32_t) "&\"<>'"[i];
    if (!hf_word_drop(&name, "#")) return 0;
    int base = hf_word_drop(&name, "x") ? 16 : 10;
    char *end;
    unsigned long code = strtoul(name.text, &end, base);
    return end == name.text + name.length && code <= 0x10ffff ? (uint32_t)code : 0;
}

static void keep(field *value, hf_word text) {
    value->given = true;
    value->length = 0;
    for (size_t i = 0; i < text.length && value->length <= HF_MAX_NAME; i++) {
        const char *at = text.text + i;
        const char *end = *at == '&' ? memchr(at, ';', hf_min(text.length - i, 10)) : NULL;
        uint32_t code = end ? entity_code(hf_word_between(at + 1, end)) : 0;
        if (code) {
            value->length += hf_write_character(code, value->text + value->length);
            i += (size_t)(end - at);
        } else {
            value->text[value->length++] = *at;
        }
    }
}

static hf_word text_of(const field *value) {
    return (hf_word){value->text, value->length};
}

typedef struct document {
    hf_reading *reading;
    hf_scanner *text;
    bool directed, has_labels;
} document;

/* One key and its value. The key is cut short, since only short ones mean anything here. */
typedef struct pair {
    hf_shown key;
    token value;
} pair;

static bool is_key(const pair *found, const char *key) {
    return hf_word_in(hf_word_of(found->key.text), key);
}

/* False at `closer`, which ends the list, or after a failure. */
static bool next_pair(hf_scanner *text, token_kind closer, pair *found) {
    token key = next_token(text);
    if (key.kind == closer) return false;
    found->key = hf_show(key.text);
    if (key.kind == BARE && !hf_is_number(key.text.text, key.text.length)) {
        found->value = next_token(text);
        if (found->value.kind == CLOSE)
            hf_scanner_fail(text, HF_BAD_INPUT, "the key '%s' has no value", found->key.text);
        if (found->value.kind != END) return text->status == HF_OK;
    } else if (key.kind != END) {
        hf_scanner_fail(text, HF_BAD_INPUT, "a GML key was expected, not '%s'", found->key.text);
    }
    hf_scanner_fail(text, HF_BAD_INPUT, "the file ends inside a list: it is cut off");
    return false;
}

/* `depth` lists are open around the value. */
static hf_status skip_value(hf_scanner *text, token value, unsigned depth) {
    if (value.kind != OPEN) return HF_OK;
    if (depth == HF_MAX_NESTING) return hf_refuse_nesting(text);
    for (pair inner; next_pair(text, CLOSE, &inner);)
        HF_TRY(skip_value(text, inner.value, depth + 1));
    return text->status;
}

static hf_status put_attribute(document *gml, const pair *found) {
    field value;
    keep(&value, found->value.text);
    return hf_put_attribute(&gml->reading->extras, hf_word_of(found->key.text), text_of(&value));
}

/* Reads a node's or an edge's list, and keeps the values of `keys`, which end with NULL. An edge's
 * other values are its attributes. */
static hf_status read_record(document *gml, bool edge, const char *const *keys, field *values) {
    for (size_t i = 0; keys[i]; i++) {
        values[i].given = false;
        values[i].length = 0;
    }
    for (pair found; next_pair(gml->text, CLOSE, &found);) {
        size_t index = 0;
        while (keys[index] && !is_key(&found, keys[index])) index++;
        if (edge && !keys[index] && found.value.kind != OPEN) {
            HF_TRY(put_attribute(gml, &found));
        } else if (!keys[index] || found.value.kind == OPEN) {
            gml->reading->extras.others = true;
            HF_TRY(skip_value(gml->text, found.value, 2));
        } else if (!values[index].given) {
            keep(&values[index], found.value.text);
        } else if (index < 2) { /* networkx repeats the key of an attribute that is a list */
            return HF_MALFORMED(gml->text, "'%s' is given twice", keys[index]);
        }
    }
    return gml->text->status;
}

/* igraph writes a name where others write a label. */
static hf_status read_node(document *gml) {
    field values[3];
    HF_TRY(read_record(gml, false, (const char *[]){"id", "label", "name", NULL}, values));
    if (!values[0].given) return HF_MALFORMED(gml->text, "a node has no id");
    const field *label = &values[values[1].given ? 1 : 2];
    gml->reading->extras.others |= values[1].given && values[2].given;
    gml->has_labels |= label->given && !hf_word_equal(text_of(&values[0]), text_of(label));
    return hf_declare_node(gml->reading, text_of(&values[0]), text_of(label));
}

static hf_status read_edge(document *gml) {
    field values[2];
    hf_clear_cells(&gml->reading->extras);
    HF_TRY(read_record(gml, true, (const char *[]){"source", "target", NULL}, values));
    if (!values[0].given || !values[1].given)
        return HF_MALFORMED(gml->text, "an edge lacks its source or its target");
    hf_word ids[] = {text_of(&values[0]), text_of(&values[1])};
    HF_TRY(hf_mention_node(gml->reading, ids[0]));
    HF_TRY(hf_mention_node(gml->reading, ids[1]));
    return hf_add_named_link(gml->reading, HF_ITEM_ARC, ids);
}

static hf_status read_graph(document *gml) {
    for (pair found; next_pair(gml->text, CLOSE, &found);) {
        bool list = found.value.kind == OPEN;
        if (is_key(&found, "node edge")) {
            if (!list) return HF_MALFORMED(gml->text, "'[' must follow '%s'", found.key.text);
            HF_TRY(is_key(&found, "node") ? read_node(gml) : read_edge(gml));
        } else if (is_key(&found, "directed")) {
            if (!hf_word_in(found.value.text, "0 1 false true"))
                return HF_MALFORMED(gml->text, "'directed' must be 0 or 1");
            gml->directed = hf_word_in(found.value.text, "1 true");
        } else {
            HF_TRY(skip_value(gml->text, found.value, 1));
        }
    }
    return gml->text->status;
}

hf_status hf_read_gml(hf_reading *reading) {
    document gml = {.reading = reading, .text = &reading->text};
    bool has_graph = false;
    /* "directed" may follow the edges. Without it the format has them undirected. */
    hf_reading_defer(reading);
    if (reading->options->labels) hf_use_labels(reading);
    for (pair found; next_pair(gml.text, END, &found);) {
        bool graph = is_key(&found, "graph") && found.value.kind == OPEN;
        if (graph && has_graph)
            return HF_MALFORMED(gml.text,
                                "a second graph starts here: save each in a file of its own");
        has_graph |= graph;
        HF_TRY(graph ? read_graph(&gml) : skip_value(gml.text, found.value, 0));
    }
    if (!has_graph)
        return HF_MALFORMED(gml.text, "there is no 'graph [': the file is cut off or not GML");
    reading->deferred_edges =
        hf_link_item(reading, gml.directed ? HF_SAYS_DIRECTED : HF_SAYS_UNDIRECTED) == HF_ITEM_EDGE;
    hf_describe(reading, "GML");
    if (gml.has_labels) hf_remark_labels(reading);
    return HF_OK;
}
