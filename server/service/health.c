/* gRPC's health checks, which say what /readyz says. */
#include <string.h>

#include "grpc/health/v1/health.pb-c.h"
#include "service/handlers.h"

#define STATUS(name) GRPC__HEALTH__V1__HEALTH_CHECK_RESPONSE__SERVING_STATUS__##name

static bool is_known(const Grpc__Health__V1__HealthCheckRequest *request) {
    return !*request->service ||
           strcmp(request->service, hyperfast__v1__graph_service__descriptor.name) == 0;
}

bool handle_health_watch(call *self, const void *request_message, void *reply_message) {
    Grpc__Health__V1__HealthCheckResponse *reply = reply_message;
    reply->status = !is_known(request_message) ? STATUS(SERVICE_UNKNOWN)
                    : call_check_ready(self)   ? STATUS(SERVING)
                                               : STATUS(NOT_SERVING);
    return true;
}

bool handle_health_check(call *self, const void *request_message, void *reply_message) {
    if (is_known(request_message)) return handle_health_watch(self, request_message, reply_message);
    return FAIL(&self->error, CODE_NOT_FOUND, "there is no such service; name none, or %s",
                hyperfast__v1__graph_service__descriptor.name);
}
