#include "reply.h"

#include <stdlib.h>
#include <string.h>

#include "error.h"
#include "retry.h"

enum { FIRST_BLOCK = 4096, LARGEST_BLOCK = 1 << 20, MAX_DIGITS = 20 };

typedef struct block {
    struct block *older;
    max_align_t bytes[];
} block;

typedef struct arena {
    block *newest;
    size_t used, capacity; /* of the newest block */
    bool out_of_memory;
    max_align_t reply[];
} arena;

static arena *arena_of(void *reply) {
    return (arena *)((char *)reply - offsetof(arena, reply));
}

void *hf_reply_new(size_t size) {
    arena *made = calloc(1, sizeof *made + size);
    return made ? made->reply : NULL;
}

void hf_client_reply_free(void *reply) {
    if (!reply) return;
    arena *owner = arena_of(reply);
    for (block *next = owner->newest, *older; next; next = older) {
        older = next->older;
        free(next);
    }
    free(owner);
}

static bool add_block(arena *owner, size_t least) {
    size_t capacity = owner->capacity ? owner->capacity * 2 : FIRST_BLOCK;
    if (capacity > LARGEST_BLOCK) capacity = LARGEST_BLOCK;
    if (capacity < least) capacity = least;
    block *made = calloc(1, sizeof *made + capacity);
    if (!made) return false;
    made->older = owner->newest;
    owner->newest = made;
    owner->used = 0;
    owner->capacity = capacity;
    return true;
}

void *hf_reply_allocate(void *reply, size_t count, size_t size) {
    /* Counts come from arrays that are in memory already, so the product cannot overflow. */
    const size_t alignment = _Alignof(max_align_t);
    size_t bytes = (count * size + alignment - 1) / alignment * alignment;
    arena *owner = arena_of(reply);
    if ((!owner->newest || bytes > owner->capacity - owner->used) && !add_block(owner, bytes)) {
        owner->out_of_memory = true;
        return NULL;
    }
    owner->used += bytes;
    return (char *)owner->newest->bytes + owner->used - bytes;
}

/* The caller's pointer has a type of its own, so it is written as bytes. */
static void hand_over(void *destination, void *pointer) {
    memcpy(destination, &pointer, sizeof pointer);
}

void *hf_reply_table(void *reply, size_t count, size_t size, void *items) {
    char *first = hf_reply_allocate(reply, count, size);
    void **table = first ? hf_reply_allocate(reply, count, sizeof *table) : NULL;
    for (size_t i = 0; table && i < count; i++) table[i] = first + i * size;
    hand_over(items, first);
    return table;
}

static void *allocate_for_protobuf(void *reply, size_t size) {
    return hf_reply_allocate(reply, 1, size);
}

static void free_nothing(void *reply, void *bytes) {
    (void)reply;
    (void)bytes;
}

void *hf_reply_unpack(void *reply, const ProtobufCMessageDescriptor *type, const void *bytes,
                      size_t size) {
    ProtobufCAllocator allocator = {allocate_for_protobuf, free_nothing, reply};
    return protobuf_c_message_unpack(type, &allocator, size, bytes ? bytes : "");
}

/* Writes backwards from `end`, and returns where the text starts. */
static char *write_decimal(char *end, uint64_t value) {
    *--end = '\0';
    do *--end = (char)('0' + value % 10);
    while (value /= 10);
    return end;
}

hf_client_ids hf_reply_ids(void *reply, char **texts, size_t text_count, const uint64_t *integers,
                           size_t integer_count) {
    if (!integer_count) return (hf_client_ids){text_count, (const char *const *)texts, NULL};
    const char **decimals = hf_reply_allocate(reply, integer_count, sizeof *decimals);
    char *digits = hf_reply_allocate(reply, integer_count, MAX_DIGITS + 1);
    if (!decimals || !digits) return (hf_client_ids){0};
    digits += integer_count * (MAX_DIGITS + 1);
    for (size_t i = integer_count; i--;) decimals[i] = digits = write_decimal(digits, integers[i]);
    return (hf_client_ids){integer_count, decimals, integers};
}

static hf_client_code fill_reply(const hf_client *client, const hf_reply_kind *kind,
                                 const hf_http_body *body, void *reply, hf_client_error *error) {
    const void *message = hf_reply_unpack(reply, kind->message, body->bytes, body->size);
    bool sound = message && kind->fill(reply, message);
    if (arena_of(reply)->out_of_memory) return FAIL_MEMORY(error);
    if (!sound)
        return FAIL(error, HF_CLIENT_BAD_REPLY, "%s sent a malformed %s", client->url,
                    kind->message->name);
    return HF_CLIENT_OK;
}

hf_client_code hf_reply_fetch(hf_client *client, hf_http_request *request,
                              const hf_reply_kind *kind, void *reply, hf_client_error *error) {
    hand_over(reply, NULL);
    request->reply_type = "application/proto";
    hf_http_body body;
    TRY(hf_client_send(client, request, &body, error));
    void *made = hf_reply_new(kind->size);
    hf_client_code code = made ? fill_reply(client, kind, &body, made, error) : FAIL_MEMORY(error);
    free(body.bytes);
    if (code)
        hf_client_reply_free(made);
    else
        hand_over(reply, made);
    return code;
}

hf_client_code hf_reply_call(hf_client *client, const char *method, const ProtobufCMessage *request,
                             const hf_reply_kind *kind, void *reply, hf_client_error *error) {
    hand_over(reply, NULL);
    char *path = hf_client_join("/hyperfast.v1.GraphService/", method, "");
    uint8_t *packed = malloc(protobuf_c_message_get_packed_size(request) + 1);
    hf_client_code code;
    if (path && packed) {
        hf_http_request post = {"POST", path, packed,
                                .message_size = protobuf_c_message_pack(request, packed)};
        code = hf_reply_fetch(client, &post, kind, reply, error);
    } else {
        code = FAIL_MEMORY(error);
    }
    free(packed);
    free(path);
    return code;
}

hf_client_code hf_reply_check_reserved(const uint64_t *reserved, size_t size, void *reply,
                                       hf_client_error *error) {
    hand_over(reply, NULL);
    for (size_t i = 0; i < size / sizeof *reserved; i++)
        if (reserved[i])
            return FAIL(error, HF_CLIENT_INVALID_ARGUMENT,
                        "a reserved option is set: start options from {0}, or use a later release "
                        "of libhyperfast-client than " HF_BUILD_VERSION);
    return HF_CLIENT_OK;
}
