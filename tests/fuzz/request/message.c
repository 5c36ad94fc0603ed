/* Any bytes as a method's request. The first byte picks the method and the second the encoding. */
#include "fixture.h"
#include "message/decode.h"
#include "message/encode.h"

static ProtobufCMessage *decode(const method *chosen, uint8_t encoding, const char *bytes,
                                size_t size, call *work) {
    arena *memory = &work->space->memory;
    if (encoding == 'p') return decode_proto(chosen->request, bytes, size, memory, &work->error);
    if (encoding == 'j') return decode_json(chosen->request, bytes, size, memory, &work->error);
    ProtobufCMessage *request =
        decode_query(chosen->request, arena_copy(memory, bytes, size), memory, &work->error);
    if (request && chosen->route) *service_graph_of(chosen, request) = encoding % 2 ? "g" : "n";
    return request;
}

static void check_reply(const ProtobufCMessage *reply, call *work) {
    buffer out = {0};
    REQUIRE(encode_json(reply, &out, &work->error));
    fixture_require_json(&out);
    buffer_clear(&out, 0);
    encode_proto(reply, &out);
    REQUIRE(decode_proto(reply->descriptor, out.size ? out.bytes : "", out.size,
                         &work->space->memory, &work->error));
    buffer_clear(&out, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2) return 0;
    api *shared = fixture_api();
    const method *chosen = &service_methods[data[0] % service_method_count];
    if (chosen->flow == FLOW_DIALOGUE && data[1] != 'p') return 0; /* it takes only protobuf */
    call work = {.config = shared->config,
                 .graphs = shared->graphs,
                 .space = fixture_workspace(),
                 .stopping = &shared->stopping,
                 .lane = LANE_LONG};
    arena_reset(&work.space->memory, shared->config->max_reply_bytes);
    ProtobufCMessage *request = decode(chosen, data[1], (const char *)data + 2, size - 2, &work);
    const ProtobufCMessage *reply = request ? service_run(&work, chosen, request) : NULL;
    if (reply) check_reply(reply, &work);
    REQUIRE(reply || (work.error.code != CODE_OK && work.error.code != CODE_INTERNAL));
    workspace_clear(work.space);
    return 0;
}
