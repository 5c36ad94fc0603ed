#include "import/reading.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "common/bits.h"
#include "source/id_text.h"

hf_builder hf_collection_builder(const hf_collection *collection, bool interim) {
    return (hf_builder){.workspace = collection->options->workspace,
                        .observer = &collection->options->observer,
                        .intake = collection->intake,
                        .interim = interim};
}

void hf_reading_init(hf_reading *reading, hf_collection *collection, const hf_byte_stream *stream,
                     hf_error *error) {
    *reading = (hf_reading){.collection = collection,
                            .options = collection->options,
                            .name = stream->name,
                            .path = stream->path,
                            .error = error,
                            .destination = &collection->builder,
                            .builder = &collection->builder,
                            .extras = {.wanted = &collection->wanted, .text = &reading->text}};
    /* A table of nodes that was named labels the ids of any format. */
    if (collection->options->nodes) hf_share_labels(reading);
}

void hf_reading_free(hf_reading *reading) {
    hf_scanner_close(&reading->text);
    hf_builder_clear(&reading->own);
    hf_ledger_free(&reading->roster);
    hf_buffer_free(&reading->remarks);
}

void hf_describe(hf_reading *reading, const char *format, ...) {
    size_t used = strlen(reading->description);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reading->description + used, sizeof reading->description - used, format, arguments);
    va_end(arguments);
}

void hf_remark(hf_reading *reading, const char *format, ...) {
    char sentence[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    hf_buffer_append(&reading->remarks, sentence, strlen(sentence) + 1);
}

hf_status hf_locate(hf_reading *reading, hf_status status, const hf_error *cause) {
    if (status == HF_OK) return HF_OK;
    if (status == HF_NO_MEMORY) return HF_FAIL_MEMORY(reading->error);
    if (!reading->text.name)
        return HF_FAIL(reading->error, status, "%s: %.500s", reading->name, cause->message);
    return HF_REFUSE(&reading->text, status, "%.500s", cause->message);
}

static hf_status add_node(hf_reading *reading, hf_word id) {
    hf_error cause;
    return hf_locate(reading, hf_builder_add_words(reading->builder, HF_ITEM_NODE, &id, &cause),
                     &cause);
}

static hf_status flush_names(hf_reading *reading) {
    hf_name_batch *batch = &reading->named;
    size_t count = batch->count;
    batch->count = batch->size = 0;
    return hf_builder_add_names(reading->builder, batch->item, batch->names, count, reading->error);
}

/* At least one of the two is not an integer. */
static hf_status add_names(hf_reading *reading, hf_item item, const hf_word ids[2]) {
    hf_name_batch *batch = &reading->named;
    if (item != batch->item || batch->count == HF_NAME_BATCH ||
        batch->size > sizeof batch->text / 2)
        HF_TRY(flush_names(reading));
    batch->item = item;
    for (int side = 0; side < 2; side++) {
        hf_error cause;
        HF_TRY(hf_locate(reading, hf_name_check(ids[side], &cause), &cause));
        const char *copy = memcpy(batch->text + batch->size, ids[side].text, ids[side].length);
        batch->names[batch->count++] = (hf_word){copy, ids[side].length};
        batch->size += ids[side].length;
    }
    return HF_OK;
}

/* A name that is too long stays so, for the builder to refuse. */
static hf_word with_side(int side, hf_word id, char name[HF_MAX_NAME + 1]) {
    if (id.length > HF_MAX_NAME) return id;
    name[0] = side ? 'R' : 'L';
    memcpy(name + 1, id.text, id.length);
    return (hf_word){name, id.length + 1};
}

static hf_status add_two_sided(hf_reading *reading, hf_item item, const hf_word ids[2]) {
    char from[HF_MAX_NAME + 1], to[HF_MAX_NAME + 1];
    return add_names(reading, item,
                     (hf_word[]){with_side(0, ids[0], from), with_side(1, ids[1], to)});
}

static hf_word spell(uint64_t id, char digits[HF_MAX_DIGITS]) {
    return (hf_word){digits, hf_decimal_write(id, digits)};
}

hf_status hf_reading_flush(hf_reading *reading) {
    size_t size = reading->batch_size;
    reading->batch_size = 0;
    if (!reading->two_sided)
        return hf_builder_add_integers(reading->builder, reading->batch_item, reading->batch, size,
                                       reading->error);
    for (size_t i = 0; i < size; i += 2) {
        char from[HF_MAX_DIGITS], to[HF_MAX_DIGITS];
        hf_word ids[] = {spell(reading->batch[i], from), spell(reading->batch[i + 1], to)};
        HF_TRY(add_two_sided(reading, reading->batch_item, ids));
    }
    return HF_OK;
}

hf_status hf_send_link(hf_reading *reading) {
    HF_TRY(reading->text.status);
    HF_TRY(hf_send_cells(&reading->extras, reading->collection->intake, reading->error));
    if (reading->batch_size) HF_TRY(hf_reading_flush(reading));
    return flush_names(reading);
}

hf_status hf_add_named_link(hf_reading *reading, hf_item item, const hf_word ids[2]) {
    uint64_t from, to;
    if (hf_decimal_parse(ids[0].text, ids[0].length, &from) &&
        hf_decimal_parse(ids[1].text, ids[1].length, &to))
        return hf_add_link(reading, item, from, to);
    reading->links++;
    HF_TRY(reading->two_sided ? add_two_sided(reading, item, ids) : add_names(reading, item, ids));
    return hf_wants_values(reading) ? hf_send_link(reading) : HF_OK;
}

hf_status hf_add_node(hf_reading *reading, int side, hf_word id) {
    char name[HF_MAX_NAME + 1];
    if (reading->two_sided) id = with_side(side, id, name);
    return add_node(reading, id);
}

hf_status hf_add_declared_nodes(hf_reading *reading, int side, uint64_t first, uint64_t count,
                                uint64_t line) {
    HF_TRY(reading->text.status);
    uint64_t credible = reading->collection->free_nodes + reading->roster.declared +
                        HF_NODES_PER_LINK * reading->links;
    if (count > HF_MAX_NODES || (count > credible && !reading->options->trust_sizes)) {
        reading->text.line = line;
        return HF_REFUSE(&reading->text, HF_LIMIT,
                         "the header declares %" PRIu64
                         " nodes, and the limit for a file of %" PRIu64 " arcs is %" PRIu64
                         "; if they are real, add --trust-sizes",
                         count, reading->links, hf_min(credible, HF_MAX_NODES));
    }
    for (uint64_t i = 0; i < count; i++) {
        char digits[HF_MAX_DIGITS];
        HF_TRY(reading->two_sided
                   ? hf_add_node(reading, side, spell(first + i, digits))
                   : hf_builder_add_node(reading->builder, first + i, reading->error));
    }
    return HF_OK;
}

hf_status hf_check_count(hf_reading *reading, const char *what, uint64_t declared, uint64_t found,
                         uint64_t line) {
    if (found == declared) return reading->text.status;
    return HF_MALFORMED(&reading->text,
                        "the header on line %" PRIu64 " declares %" PRIu64
                        " %s, but there are %" PRIu64 ": %s",
                        line, declared, what, found,
                        found < declared ? "the file is cut off, or its header needs correcting"
                                         : "correct the header");
}

void hf_reading_defer(hf_reading *reading) {
    if (reading->builder == &reading->own) return;
    reading->own = hf_collection_builder(reading->collection, true);
    reading->builder = &reading->own;
}

static hf_status settle(hf_reading *reading, hf_ledger *ledger, const hf_id_table *ids) {
    bool of_file = ledger == &reading->roster;
    const char *advice = !of_file || reading->options->labels ? ": leave out --labels" : "";
    hf_error cause;
    hf_status status = hf_ledger_settle(ledger, ids, advice, &cause);
    if (status == HF_BAD_INPUT && of_file && ledger->faulty_line)
        return HF_FAIL(reading->error, status, "%s, line %" PRIu64 ": %.500s",
                       *reading->roster_file ? reading->roster_file : reading->name,
                       ledger->faulty_line, cause.message);
    HF_TRY(hf_locate(reading, status, &cause));
    const hf_observer *observer = &reading->options->observer;
    if (!of_file && !ledger->labelled)
        hf_notice(observer, "--labels does nothing: no table of nodes has any");
    else if (!of_file && ledger->labelled < ids->count)
        hf_notice(observer, "nodes without a label (%" PRIu32 ") keep their ids",
                  ids->count - ledger->labelled);
    return HF_OK;
}

static hf_status add_settled_node(void *reading, hf_word name) {
    return add_node(reading, name);
}

static hf_status hand_over(hf_reading *reading, const hf_input *own, hf_ledger *ledger) {
    HF_TRY(settle(reading, ledger, &own->ids));
    HF_TRY(hf_ledger_each_name(ledger, &own->ids, add_settled_node, reading, reading->error));
    hf_ledger_free(ledger);
    return hf_builder_add_arcs_of(reading->builder, own, reading->error);
}

static hf_status finish_deferred(hf_reading *reading, hf_builder *deferred, hf_ledger *ledger) {
    hf_input *own;
    uint64_t merged;
    deferred->label_bytes = ledger->label_bytes;
    HF_TRY(hf_builder_assemble(deferred, reading->deferred_edges, reading->options->threads, &own,
                               &merged, reading->error));
    reading->collection->merged += merged;
    reading->builder = reading->destination;
    hf_status status = hand_over(reading, own, ledger);
    hf_input_free(own);
    return status;
}

void hf_share_labels(hf_reading *reading) {
    hf_collection *all = reading->collection;
    if (!all->labels_wanted || !(all->parts.several || all->options->nodes)) return;
    all->labelling = true;
    reading->builder = reading->destination = &all->keyed;
}

hf_status hf_apply_labels(hf_collection *collection, hf_error *error) {
    if (!collection->labelling) return HF_OK;
    hf_reading *reading = hf_array(1, sizeof *reading);
    if (!reading) return HF_FAIL_MEMORY(error);
    const char *name = collection->parts.node_table;
    hf_reading_init(reading, collection, &(hf_byte_stream){.name = name}, error);
    reading->destination = &collection->builder;
    hf_status status = finish_deferred(reading, &collection->keyed, &collection->labels);
    hf_reading_free(reading);
    free(reading);
    return status;
}

static const char *direction_text(const hf_reading *reading) {
    bool directed = reading->directions & 1u << HF_SAYS_DIRECTED;
    bool undirected = reading->directions & 1u << HF_SAYS_UNDIRECTED;
    if (reading->options->undirected == HF_YES) return "undirected, as asked";
    if (reading->options->undirected == HF_NO)
        return undirected ? "directed, as asked, though the file declares undirected edges"
                          : "directed, as asked";
    if (directed && undirected) return "both directed arcs and undirected edges, as declared";
    if (directed || undirected)
        return directed ? "directed, as declared" : "undirected, as declared";
    return "directed (--undirected adds each arc's reverse)";
}

hf_status hf_reading_finish(hf_reading *reading) {
    HF_TRY(reading->text.status);
    HF_TRY(hf_reading_flush(reading));
    HF_TRY(flush_names(reading));
    if (reading->links) HF_TRY(hf_check_extras(&reading->extras, reading->name, reading->error));
    hf_sentence ignored = hf_ignored_extras(&reading->extras);
    if (ignored.text[0]) hf_remark(reading, "%s", ignored.text);
    if (reading->builder == &reading->own)
        HF_TRY(finish_deferred(reading, &reading->own, &reading->roster));
    if (reading->two_sided)
        hf_describe(reading, ", bipartite (ids start with L or R, for the side)");
    hf_describe(reading, ", %s", reading->links ? direction_text(reading) : "no arcs");
    return reading->remarks.failed ? HF_FAIL_MEMORY(reading->error) : HF_OK;
}
