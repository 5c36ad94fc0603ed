/* GraphML, through expat. Nested graphs are flattened, and entities are refused. */
#include <expat.h>

#include "common/bits.h"
#include "import/graphml_keys.h"
#include "import/readers.h"
#include "import/roster.h"

enum { CHUNK = 1 << 18 };

/* From LABEL on, what lies inside an element is no part of the graph. */
typedef enum element {
    OTHER,
    ROOT,
    GRAPH,
    NODE,
    EDGE,
    LABEL,
    NODE_DATA,
    DRAWN_LABEL,
    EDGE_KEY,
    EDGE_DEFAULT,
    EDGE_DATA
} element;

/* An edge waits for its data. */
typedef struct open_edge {
    uint64_t line; /* 0 if none is open */
    hf_item item;
    hf_buffer ids[2];
} open_edge;

typedef struct document {
    hf_reading *reading;
    hf_scanner *text;
    XML_Parser parser;
    hf_status status;
    uint64_t lines_before; /* that expat never saw */
    uint64_t parsed;       /* bytes */
    unsigned depth;
    element open[HF_MAX_NESTING + 1];
    hf_declared directions[HF_MAX_NESTING + 1]; /* of the edges at each depth */
    bool has_graph, has_drawn_labels;
    bool has_doctype, in_tag;
    hf_buffer label_key;
    hf_buffer node, label, drawn_label; /* of the node that is open, until it is declared */
    open_edge edge;
    hf_edge_keys keys;
} document;

bool hf_is_xml(hf_scanner preview) {
    if (!hf_next_content(&preview, "")) return false;
    hf_word start = hf_word_between(preview.next, preview.end);
    return hf_word_starts(start, "<?xml") || hf_word_starts(start, "<!") ||
           hf_word_starts(start, "<graphml") || hf_word_starts(start, "<gexf") ||
           hf_word_starts(start, "<html");
}

static hf_word text_of(const hf_buffer *buffer) {
    return buffer->size ? (hf_word){(const char *)buffer->bytes, buffer->size} : hf_word_of("");
}

static hf_word attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (!strcmp(attributes[0], name)) return hf_word_of(attributes[1]);
    return hf_word_of("");
}

/* Whether a handler should do its work. Expat may call some more after being stopped. */
static bool enter_handler(document *xml) {
    xml->text->line = xml->lines_before + XML_GetCurrentLineNumber(xml->parser);
    return xml->status == HF_OK;
}

static void leave_handler(document *xml, hf_status status) {
    xml->status = status;
    if (status != HF_OK) XML_StopParser(xml->parser, XML_FALSE);
}

static hf_status declare_open_node(document *xml) {
    if (xml->node.failed || xml->label.failed || xml->drawn_label.failed || xml->label_key.failed)
        return HF_FAIL_MEMORY(xml->reading->error);
    if (!xml->node.size) return HF_OK;
    hf_word key = text_of(&xml->node), label = hf_word_trim(text_of(&xml->label));
    if (!label.length) label = hf_word_trim(text_of(&xml->drawn_label));
    xml->node.size = xml->label.size = xml->drawn_label.size = 0;
    return hf_declare_node(xml->reading, key, label);
}

static hf_status add_open_edge(document *xml) {
    open_edge *edge = &xml->edge;
    if (!edge->line) return HF_OK;
    if (edge->ids[0].failed || edge->ids[1].failed) return HF_FAIL_MEMORY(xml->reading->error);
    xml->text->line = edge->line;
    edge->line = 0;
    return hf_add_named_link(xml->reading, edge->item,
                             (hf_word[]){text_of(&edge->ids[0]), text_of(&edge->ids[1])});
}

static hf_status start_graph(document *xml, element parent, const char **attributes) {
    hf_word given = attribute(attributes, "edgedefault");
    if (parent == ROOT && xml->has_graph)
        return HF_MALFORMED(xml->text,
                            "a second graph starts here: save each in a file of its own");
    xml->has_graph = true;
    if (!given.length) return HF_OK;
    if (!hf_word_in(given, "directed undirected"))
        return HF_MALFORMED(xml->text, "edgedefault must be 'directed' or 'undirected'");
    xml->directions[xml->depth] =
        hf_word_in(given, "directed") ? HF_SAYS_DIRECTED : HF_SAYS_UNDIRECTED;
    return HF_OK;
}

static hf_status start_node(document *xml, const char **attributes) {
    hf_word id = attribute(attributes, "id");
    if (!id.length) return HF_MALFORMED(xml->text, "a node has no id");
    HF_TRY(declare_open_node(xml));
    hf_buffer_append(&xml->node, id.text, id.length);
    return HF_OK;
}

static hf_status start_edge(document *xml, const char **attributes) {
    hf_word ids[] = {attribute(attributes, "source"), attribute(attributes, "target")};
    hf_word directed = attribute(attributes, "directed");
    hf_declared direction = xml->directions[xml->depth];
    if (!ids[0].length || !ids[1].length)
        return HF_MALFORMED(xml->text, "an edge lacks its source or its target");
    if (hf_word_in(directed, "true 1")) direction = HF_SAYS_DIRECTED;
    if (hf_word_in(directed, "false 0")) direction = HF_SAYS_UNDIRECTED;
    uint64_t line = xml->text->line;
    HF_TRY(add_open_edge(xml)); /* in whose graph this one lies */
    xml->edge.line = xml->text->line = line;
    xml->edge.item = hf_link_item(xml->reading, direction);
    for (int side = 0; side < 2; side++) {
        xml->edge.ids[side].size = 0;
        hf_buffer_append(&xml->edge.ids[side], ids[side].text, ids[side].length);
    }
    return hf_put_edge_defaults(&xml->keys, xml->reading->error);
}

/* A key named "label" is preferred to one named "name". */
static element start_key(document *xml, const char **attributes) {
    hf_word name = attribute(attributes, "attr.name"), id = attribute(attributes, "id");
    hf_word domain = attribute(attributes, "for");
    if (!hf_word_in(domain, "edge graph graphml port") &&
        hf_word_in(name, xml->label_key.size ? "label" : "label name")) {
        xml->label_key.size = 0;
        hf_buffer_append(&xml->label_key, id.text, id.length);
    }
    if (domain.length && !hf_word_in(domain, "edge all")) return OTHER;
    hf_open_edge_key(&xml->keys, id, name, attribute(attributes, "attr.type"));
    return EDGE_KEY;
}

static element start_data(document *xml, element parent, const char **attributes) {
    if (parent == EDGE && xml->edge.line) {
        hf_open_edge_data(&xml->keys, attribute(attributes, "key"));
        return EDGE_DATA;
    }
    bool of_node = parent == NODE && xml->node.size;
    if (of_node && xml->label_key.size &&
        hf_word_equal(attribute(attributes, "key"), text_of(&xml->label_key)))
        return LABEL;
    xml->reading->extras.others = true;
    return of_node ? NODE_DATA : OTHER;
}

/* yEd keeps a node's text in its drawing. The first is the node's own. */
static element start_in_node_data(document *xml, hf_word name) {
    if (!hf_word_in(name, "NodeLabel") || xml->drawn_label.size) return NODE_DATA;
    xml->has_drawn_labels = true;
    return DRAWN_LABEL;
}

static hf_status start(document *xml, hf_word name, const char **attributes) {
    element parent = xml->open[xml->depth];
    if (xml->depth == HF_MAX_NESTING) return hf_refuse_nesting(xml->text);
    element *opened = &xml->open[++xml->depth];
    xml->directions[xml->depth] = xml->directions[xml->depth - 1];
    *opened = OTHER;
    if (xml->depth == 1) {
        *opened = ROOT;
        if (hf_word_in(name, "graphml")) return HF_OK;
        return HF_MALFORMED(xml->text, "this is '%s', not GraphML: save it as GraphML or CSV",
                            hf_show(name).text);
    }
    if (parent == NODE_DATA) *opened = start_in_node_data(xml, name);
    if (parent == EDGE_KEY && hf_word_in(name, "default")) *opened = EDGE_DEFAULT;
    if (parent == OTHER || parent >= LABEL) return HF_OK;
    if (hf_word_in(name, "graph")) {
        *opened = GRAPH;
        return start_graph(xml, parent, attributes);
    }
    if (hf_word_in(name, "node edge")) {
        if (parent != GRAPH) return HF_MALFORMED(xml->text, "a node or edge is outside any graph");
        *opened = hf_word_in(name, "node") ? NODE : EDGE;
        return *opened == NODE ? start_node(xml, attributes) : start_edge(xml, attributes);
    }
    if (hf_word_in(name, "hyperedge locator"))
        return HF_MALFORMED(xml->text, "a %s cannot be read: only nodes and edges can",
                            hf_show(name).text);
    if (hf_word_in(name, "key")) *opened = start_key(xml, attributes);
    if (hf_word_in(name, "data")) *opened = start_data(xml, parent, attributes);
    return HF_OK;
}

static hf_status end_element(document *xml) {
    switch (xml->open[xml->depth--]) {
    case NODE:
        return declare_open_node(xml);
    case EDGE:
        return add_open_edge(xml);
    case EDGE_DEFAULT:
        return hf_close_edge_default(&xml->keys, xml->reading->error);
    case EDGE_DATA:
        return hf_close_edge_data(&xml->keys, xml->reading->error);
    default:
        return HF_OK;
    }
}

static void refuse_entity(document *xml, hf_word name) {
    if (enter_handler(xml))
        leave_handler(xml, HF_MALFORMED(xml->text,
                                        "the entity '&%s;' is not defined: write out its character",
                                        hf_show(name).text));
}

/* Once a DOCTYPE names a file, expat drops unknown entities from attributes without a word. */
static void on_markup(void *context, const char *text, int length) {
    document *xml = context;
    const char *end = text + length;
    while (xml->in_tag && (text = memchr(text, '&', (size_t)(end - text)))) {
        const char *semicolon = memchr(text, ';', (size_t)(end - text));
        hf_word name = hf_word_between(++text, semicolon ? semicolon : end);
        if (!hf_word_starts(name, "#") && !hf_word_in(name, "amp lt gt quot apos"))
            refuse_entity(xml, name);
    }
}

static void on_unknown_entity(void *context, const char *name, int is_parameter) {
    (void)is_parameter;
    document *xml = context;
    element open = xml->open[xml->depth];
    if ((xml->reading->relabel && (open == LABEL || open == DRAWN_LABEL)) ||
        ((open == EDGE_DEFAULT || open == EDGE_DATA) && xml->keys.open.takers))
        refuse_entity(xml, hf_word_of(name));
}

static void on_start(void *context, const char *name, const char **attributes) {
    document *xml = context;
    const char *colon = strrchr(name, ':');
    hf_word local = hf_word_of(colon ? colon + 1 : name);
    xml->in_tag = xml->has_doctype && hf_word_in(local, "node edge");
    if (xml->in_tag) XML_DefaultCurrent(xml->parser);
    xml->in_tag = false;
    if (enter_handler(xml)) leave_handler(xml, start(xml, local, attributes));
}

static void on_end(void *context, const char *name) {
    (void)name;
    document *xml = context;
    if (enter_handler(xml)) leave_handler(xml, end_element(xml));
}

static void on_text(void *context, const char *text, int length) {
    document *xml = context;
    element open = xml->open[xml->depth];
    hf_buffer *label = open == LABEL ? &xml->label : &xml->drawn_label;
    if ((open == LABEL || open == DRAWN_LABEL) && label->size <= HF_MAX_NAME)
        hf_buffer_append(label, text, (size_t)length);
    if (open == EDGE_DEFAULT || open == EDGE_DATA)
        hf_gather_edge_text(&xml->keys, (hf_word){text, (size_t)length});
}

/* Declarations are what makes expansion and outside files possible, so none is accepted. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_declarations) {
    (void)name, (void)system, (void)public;
    document *xml = context;
    xml->has_doctype = true;
    if (has_declarations && enter_handler(xml))
        leave_handler(xml, HF_MALFORMED(xml->text, "XML entity declarations are not read: remove "
                                                   "the DOCTYPE, and write out its entities"));
}

static hf_status fail_parse(document *xml, bool last) {
    enum XML_Error code = XML_GetErrorCode(xml->parser);
    if (!enter_handler(xml)) return xml->status;
    if (code == XML_ERROR_NO_MEMORY) return HF_FAIL_MEMORY(xml->reading->error);
    return HF_MALFORMED(xml->text, "the XML is %s (%s)", last ? "cut off" : "malformed",
                        XML_ErrorString(code));
}

static hf_status parse(document *xml) {
    hf_scanner *text = xml->text;
    hf_next_content(text, "");
    xml->lines_before = text->line - 1;
    for (uint64_t fed = 0;;) {
        hf_look_ahead(text);
        HF_TRY(text->status);
        size_t size = hf_min((size_t)(text->end - text->next), CHUNK);
        if (XML_Parse(xml->parser, text->next, (int)size, !size) != XML_STATUS_OK)
            return fail_parse(xml, !size);
        enter_handler(xml);
        if (!size) return HF_OK;
        text->next += size;
        fed += size;
        /* Expat holds an unfinished tag whole, and may wait for as much again before it retries. */
        XML_Index done = XML_GetCurrentByteIndex(xml->parser);
        if (done >= 0) xml->parsed = (uint64_t)done;
        if (fed - xml->parsed > 2 * (uint64_t)HF_MAX_LINE + CHUNK)
            return hf_refuse_length(text, "an XML tag or comment");
    }
}

hf_status hf_read_graphml(hf_reading *reading) {
    static const XML_Memory_Handling_Suite memory = {malloc, realloc, free};
    document xml = {.reading = reading, .text = &reading->text, .keys.extras = &reading->extras};
    xml.parser = XML_ParserCreate_MM("UTF-8", &memory, NULL);
    if (!xml.parser) return HF_FAIL_MEMORY(reading->error);
    XML_SetUserData(xml.parser, &xml);
    XML_SetElementHandler(xml.parser, on_start, on_end);
    XML_SetCharacterDataHandler(xml.parser, on_text);
    XML_SetDefaultHandlerExpand(xml.parser, on_markup);
    XML_SetSkippedEntityHandler(xml.parser, on_unknown_entity);
    XML_SetStartDoctypeDeclHandler(xml.parser, on_doctype);
    hf_reading_defer(reading);
    if (reading->options->labels) hf_use_labels(reading);
    hf_status status = parse(&xml);
    if (status == HF_OK && !xml.has_graph)
        status = HF_MALFORMED(xml.text, "there is no graph element");
    hf_describe(reading, "GraphML");
    if (xml.label_key.size || xml.has_drawn_labels) hf_remark_labels(reading);
    XML_ParserFree(xml.parser);
    hf_buffer_free(&xml.label_key);
    hf_buffer_free(&xml.node);
    hf_buffer_free(&xml.label);
    hf_buffer_free(&xml.drawn_label);
    for (int side = 0; side < 2; side++) hf_buffer_free(&xml.edge.ids[side]);
    hf_edge_keys_free(&xml.keys);
    return status;
}
