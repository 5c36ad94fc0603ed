/* gRPC's reflection, from which a client without the .proto learns the messages. */
#include <string.h>

#include "base/text.h"
#include "descriptors.h"
#include "grpc/health/v1/health.pb-c.h"
#include "grpc/reflection/v1/reflection.pb-c.h"
#include "service/handlers.h"

#define NEW(self, type) call_new((self), &grpc__reflection__v1__##type##__descriptor)
#define ASKS(name) GRPC__REFLECTION__V1__SERVER_REFLECTION_REQUEST__MESSAGE_REQUEST_##name
#define GIVES(name) GRPC__REFLECTION__V1__SERVER_REFLECTION_RESPONSE__MESSAGE_RESPONSE_##name

typedef Grpc__Reflection__V1__ServerReflectionResponse response;

/* Each has one service, which uses every type in it. */
typedef struct proto_file {
    const char *name;
    const ProtobufCServiceDescriptor *service;
    const uint8_t *descriptor;
    size_t size;
} proto_file;

static const proto_file files[] = {
    {"grpc/health/v1/health.proto", &grpc__health__v1__health__descriptor, health_descriptor,
     sizeof health_descriptor},
    {"grpc/reflection/v1/reflection.proto", &grpc__reflection__v1__server_reflection__descriptor,
     reflection_descriptor, sizeof reflection_descriptor},
    {"hyperfast/v1/graph.proto", &hyperfast__v1__graph_service__descriptor, graph_descriptor,
     sizeof graph_descriptor},
};
enum { FILE_COUNT = sizeof files / sizeof *files };

/* ---- Symbols ---- */

static bool names_member(const char *symbol, const char *scope, const char *member) {
    const char *rest = text_after(symbol, scope);
    return rest && *rest == '.' && strcmp(rest + 1, member) == 0;
}

/* No message here holds one of its own type. */
static bool message_has(const ProtobufCMessageDescriptor *type, const char *symbol) {
    bool found = strcmp(symbol, type->name) == 0;
    for (unsigned i = 0; !found && i < type->n_fields; i++) {
        const ProtobufCFieldDescriptor *member = &type->fields[i];
        const ProtobufCEnumDescriptor *choices = member->descriptor;
        found =
            names_member(symbol, type->name, member->name) ||
            (member->type == PROTOBUF_C_TYPE_ENUM && strcmp(symbol, choices->name) == 0) ||
            (member->type == PROTOBUF_C_TYPE_MESSAGE && message_has(member->descriptor, symbol));
    }
    return found;
}

static bool service_has(const ProtobufCServiceDescriptor *service, const char *symbol) {
    bool found = strcmp(symbol, service->name) == 0;
    for (unsigned i = 0; !found && i < service->n_methods; i++) {
        const ProtobufCMethodDescriptor *rpc = &service->methods[i];
        found = names_member(symbol, service->name, rpc->name) || message_has(rpc->input, symbol) ||
                message_has(rpc->output, symbol);
    }
    return found;
}

static const proto_file *file_of_symbol(const char *symbol) {
    for (const proto_file *file = files; file < files + FILE_COUNT; file++)
        if (service_has(file->service, symbol + (*symbol == '.'))) return file;
    return NULL;
}

static const proto_file *file_of_name(const char *name) {
    for (const proto_file *file = files; file < files + FILE_COUNT; file++)
        if (strcmp(file->name, name) == 0) return file;
    return NULL;
}

/* ---- Replies ---- */

/* It fails this request alone, and not the call. */
static bool give_error(call *self, failure_code code, char *message, response *reply) {
    reply->message_response_case = GIVES(ERROR_RESPONSE);
    if (!(reply->error_response = NEW(self, error_response))) return false;
    reply->error_response->error_code = (int32_t)failure_code_number(code);
    reply->error_response->error_message = message;
    return true;
}

static bool give_absence(call *self, response *reply) {
    return give_error(self, CODE_NOT_FOUND,
                      "there is no such file or symbol; list the services, and start from one",
                      reply);
}

static bool give_file(call *self, const proto_file *file, response *reply) {
    if (!file) return give_absence(self, reply);
    reply->message_response_case = GIVES(FILE_DESCRIPTOR_RESPONSE);
    reply->file_descriptor_response = NEW(self, file_descriptor_response);
    ProtobufCBinaryData *bytes = call_allocate(self, 1, sizeof *bytes);
    if (!reply->file_descriptor_response || !bytes) return false;
    *bytes = (ProtobufCBinaryData){file->size, (uint8_t *)file->descriptor};
    reply->file_descriptor_response->n_file_descriptor_proto = 1;
    reply->file_descriptor_response->file_descriptor_proto = bytes;
    return true;
}

static bool give_no_extensions(call *self, char *type, response *reply) {
    if (!file_of_symbol(type)) return give_absence(self, reply);
    reply->message_response_case = GIVES(ALL_EXTENSION_NUMBERS_RESPONSE);
    if (!(reply->all_extension_numbers_response = NEW(self, extension_number_response)))
        return false;
    reply->all_extension_numbers_response->base_type_name = type;
    return true;
}

static bool give_services(call *self, response *reply) {
    Grpc__Reflection__V1__ListServiceResponse *list = NEW(self, list_service_response);
    if (!list || !(list->service = call_allocate(self, FILE_COUNT, sizeof(void *)))) return false;
    for (; list->n_service < FILE_COUNT; list->n_service++) {
        if (!(list->service[list->n_service] = NEW(self, service_response))) return false;
        list->service[list->n_service]->name = (char *)files[list->n_service].service->name;
    }
    reply->message_response_case = GIVES(LIST_SERVICES_RESPONSE);
    reply->list_services_response = list;
    return true;
}

bool handle_reflection(call *self, const void *request_message, void *reply_message) {
    Grpc__Reflection__V1__ServerReflectionRequest *request = (void *)request_message;
    response *reply = reply_message;
    reply->valid_host = request->host;
    reply->original_request = request;
    switch (request->message_request_case) {
    case ASKS(FILE_BY_FILENAME):
        return give_file(self, file_of_name(request->file_by_filename), reply);
    case ASKS(FILE_CONTAINING_SYMBOL):
        return give_file(self, file_of_symbol(request->file_containing_symbol), reply);
    case ASKS(FILE_CONTAINING_EXTENSION):
        return give_error(self, CODE_NOT_FOUND, "no message here has extensions", reply);
    case ASKS(ALL_EXTENSION_NUMBERS_OF_TYPE):
        return give_no_extensions(self, request->all_extension_numbers_of_type, reply);
    case ASKS(LIST_SERVICES):
        return give_services(self, reply);
    default:
        return give_error(self, CODE_INVALID_ARGUMENT, "the request asks for nothing", reply);
    }
}
