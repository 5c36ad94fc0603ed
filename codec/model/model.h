/* The interface of list models: how lists become bits, and back. */
#ifndef HF_MODEL_MODEL_H
#define HF_MODEL_MODEL_H

#include "coder/range.h"
#include "format/index.h"
#include "format/rings.h"
#include "source/list_source.h"

/* ---- Reading ---- */

/* What a model sees of a file, for one direction. It outlives the model. */
typedef struct hf_model_view {
    uint32_t nodes;
    uint32_t max_degree;          /* a longer list is corrupt */
    const hf_rings *target_rings; /* of a node as the end of an arc */
    const hf_rings *source_rings; /* as the start of one; may be the same object */
    uint32_t stride;
    bool symmetric;
} hf_model_view;

/* Decoded lists, one after another. */
typedef struct hf_items {
    uint32_t *items;
    size_t count, capacity;
    size_t limit; /* a decoder gives up with HF_LIMIT soon after `count` passes it */
} hf_items;

/* The lists of one index entry, decoded from its first as far as they were needed. */
typedef struct hf_stretch {
    uint32_t first, decoded;
    uint32_t forgotten; /* the first lists, which are no longer held */
    hf_items lists;
    size_t *ends; /* list i is lists.items[ends[i] .. ends[i + 1]) */
    size_t ends_capacity;
} hf_stretch;

/* The arcs that earlier lists of a symmetric graph's stretch have already told, by their target. */
typedef struct hf_mirror {
    struct hf_mirror_head {
        uint32_t last, count;
    } * heads;
    struct hf_mirror_link {
        uint32_t source, before;
    } * links;
    size_t heads_capacity, links_capacity, link_count;
    uint32_t unused, unused_count; /* a chain of the links that have been read */
} hf_mirror;

/* What one thread keeps between lists, whatever the model. Starts zeroed. */
typedef struct hf_decoding {
    hf_items spare;
    hf_mirror mirror;
} hf_decoding;

size_t hf_decoding_size(const hf_decoding *decoding);
void hf_decoding_free(hf_decoding *decoding);

/* The two decoders fail with HF_CORRUPT, HF_LIMIT or HF_NO_MEMORY, and leave the message to the
 * caller. A list's items come in no set order. */
typedef struct hf_model_reader {
    /* Reads the model section, which 8 readable bytes follow, and keeps no pointer into it. */
    hf_status (*open)(const hf_model_view *view, const uint8_t *table, size_t size, void **model,
                      hf_error *error);
    void (*close)(void *model);
    const char *(*kernel)(const void *model);
    /* How many of a stretch's lists before the next one `decode_next` may read. */
    uint32_t (*reach)(const void *model);

    /* For a stride of 1. Appends the lists to `out`, and sets only their counts. */
    hf_status (*decode_lists)(const void *model, const hf_list_index *index,
                              const uint32_t *positions, size_t count, hf_list *lists,
                              hf_items *out, hf_decoding *decoding);

    /* For longer strides. Appends the stretch's next list. A failure leaves the lists before. */
    hf_status (*decode_next)(const void *model, hf_stretch *stretch, hf_decoder *decoder,
                             hf_decoding *decoding);
} hf_model_reader;

/* By a header's model. Readers and writers are listed apart, so that a reader links no encoder. */
extern const hf_model_reader *const hf_model_readers[HF_STORED_MODELS];

/* ---- Writing ---- */

/* What a fit may hold for each node while lists are coded, with the radii. */
enum { HF_FIT_BYTES_PER_NODE = 11 };

/* Threads code pieces of about this many nodes plus arcs, which are joined in turn. An interval
 * stream starts each piece with the full interval, which costs about a byte. */
enum { HF_PIECE_WORK = 1 << 17 };

/* All of it outlives the fit. */
typedef struct hf_fit_request {
    const hf_list_source *lists; /* by position */
    const float *radii;          /* the embedder's, by position */
    uint32_t stride;             /* lists that are decoded together, from a multiple of this */
    const hf_compress_options *options;
    const hf_allowance *allowance;
    /* NULL, or this model's sections for much the same lists, which a fit may start from. They have
     * been opened, or else are absent. */
    const hf_section *earlier;
} hf_fit_request;

/* What one thread needs to code lists. */
typedef struct hf_coding {
    _Alignas(64) hf_list_reader own; /* aligned, so that threads share no cache line */
    hf_list_reader earlier;          /* for the lists that it may copy from */
    hf_buffer scratch;
    uint32_t first, end; /* of the present piece, whose lists come in order */
    void *memory;        /* the model's own, from one list to the next */
    void (*free_memory)(void *memory);
} hf_coding;

static inline hf_coding hf_coding_of(const hf_list_source *lists) {
    return (hf_coding){.own.lists = lists, .earlier.lists = lists};
}

static inline void hf_coding_free(hf_coding *coding) {
    hf_list_reader_free(&coding->own);
    hf_list_reader_free(&coding->earlier);
    hf_buffer_free(&coding->scratch);
    if (coding->memory) coding->free_memory(coding->memory);
    coding->memory = NULL;
}

/* How many threads can each hold an hf_coding, and `more` bytes. */
static inline unsigned hf_coding_threads(const hf_fit_request *request, uint64_t more) {
    const hf_list_source *lists = request->lists;
    return hf_threads_within(request->allowance, (uint64_t)HF_FIT_BYTES_PER_NODE * lists->nodes,
                             2 * lists->reader_bytes + 9 * (uint64_t)lists->max_degree + more + 1);
}

/* The caller passes it zeroed but for `piece_work`, and frees all of it even after a failed fit. */
typedef struct hf_fit {
    hf_ring_map target_rings;
    hf_ring_map source_rings; /* left empty if they are the target rings */
    hf_buffer table;          /* the model section */
    void *state;              /* for `encode` */
    uint64_t piece_work;      /* a model may ask for longer pieces */
    uint64_t coding_bytes;    /* the most that it keeps in the `memory` of an hf_coding */
} hf_fit;

typedef struct hf_model_writer {
    hf_status (*fit)(const hf_fit_request *request, hf_fit *fit, hf_error *error);

    /* Codes one list. Threads call it at once. */
    hf_status (*encode)(const void *state, uint32_t position, hf_coding *coding,
                        hf_encoder *encoder, hf_error *error);
    void (*free_state)(void *state);
} hf_model_writer;

extern const hf_model_writer *const hf_model_writers[HF_STORED_MODELS];

#endif
