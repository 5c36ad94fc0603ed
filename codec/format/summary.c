#include "format/summary.h"

#include "coder/adaptive.h"

void hf_summary_free(hf_summary *summary) {
    free(summary->degrees);
    *summary = (hf_summary){0};
}

hf_status hf_summary_init(hf_summary *summary, size_t distinct, size_t top, hf_error *error) {
    uint32_t *words = hf_array(2 * (distinct + top), sizeof *words);
    if (!words) return HF_FAIL_MEMORY(error);
    *summary =
        (hf_summary){words,    words + distinct, words + 2 * distinct, words + 2 * distinct + top,
                     distinct, .top = top};
    return HF_OK;
}

void hf_summary_complete(hf_summary *summary) {
    for (size_t rank = 0, i = summary->distinct; i--;)
        for (uint32_t left = summary->counts[i]; left && rank < summary->top; left--)
            summary->top_degrees[rank++] = summary->degrees[i];
}

static hf_status fail_summary(hf_error *error) {
    return HF_FAIL(error, HF_CORRUPT, "the summary of its degrees contradicts its header");
}

static bool read_distribution(hf_decoder *decoder, const hf_header *header, hf_direction direction,
                              hf_summary *summary) {
    hf_adaptive_number gaps = {0}, counts = {0};
    uint64_t degree = 0, nodes = 0, arcs = 0;
    for (size_t i = 0; i < summary->distinct; i++, degree++) {
        degree += hf_min(hf_decode_number(decoder, &gaps), UINT32_MAX);
        uint64_t count = hf_min(hf_decode_number(decoder, &counts), UINT32_MAX) + 1;
        if (degree > header->nodes || (nodes += count) > header->nodes) return false;
        summary->degrees[i] = (uint32_t)degree;
        summary->counts[i] = (uint32_t)count;
        arcs += degree * count;
    }
    return nodes == header->nodes && (direction == HF_BOTH || arcs == header->arcs);
}

static hf_status read_summary(hf_decoder *decoder, const hf_header *header, hf_direction direction,
                              hf_summary *summary, hf_error *error) {
    hf_adaptive_number fields = {0}, nodes = {0};
    bool through = hf_decode_number(decoder, &fields);
    uint64_t distinct = hf_decode_number(decoder, &fields),
             top = hf_decode_number(decoder, &fields);
    /* So many distinct degrees add up to at least half their square. */
    if (distinct > header->nodes || distinct * (distinct - 1) / 4 > header->arcs ||
        top > hf_min(header->nodes, HF_MAX_TOP))
        return fail_summary(error);
    HF_TRY(hf_summary_init(summary, distinct, top, error));
    summary->has_ways_through = through;
    if (!read_distribution(decoder, header, direction, summary)) return fail_summary(error);
    for (size_t rank = 0; rank < top; rank++) {
        uint64_t node = hf_decode_number(decoder, &nodes);
        if (node >= header->nodes) return fail_summary(error);
        summary->top_nodes[rank] = (uint32_t)node;
    }
    hf_summary_complete(summary);
    return HF_OK;
}

hf_status hf_summaries_open(hf_summary summaries[3], const hf_container *container,
                            hf_error *error) {
    hf_section section = container->sections[HF_SECTION_SUMMARY];
    if (!section.size) return HF_OK;
    hf_decoder decoder = hf_decoder_at(section.bytes, 0, 8 * section.size, 0, HF_FULL_RANGE);
    for (hf_direction direction = 0; direction < hf_summary_count(&container->header); direction++)
        HF_TRY(read_summary(&decoder, &container->header, direction, &summaries[direction], error));
    return HF_OK;
}
