/* The routes that tell of the daemon itself. */
#include "api/answers.h"
#include "dashboard/assets.h"

bool answer_health(exchange *self, call *work) {
    (void)work;
    http_response_add_header(&self->response, "Cache-Control", "no-store");
    buffer_add_text(&self->response.body, "{\"status\":\"ok\"}\n");
    return respond_as(self, "application/json");
}

bool answer_ready(exchange *self, call *work) {
    return call_check_ready(work) && answer_health(self, work);
}

bool answer_metrics(exchange *self, call *work) {
    catalog_listing listing;
    bool ok = catalog_list(work->graphs, &work->space->memory, &listing) || call_fail_size(work);
    if (ok)
        metrics_write(&self->shared->counts, &listing, self->shared->cache, &self->response.body);
    catalog_listing_release(&listing);
    http_response_add_header(&self->response, "Cache-Control", "no-store");
    return ok && respond_as(self, "text/plain; version=0.0.4; charset=utf-8");
}

bool answer_dashboard(exchange *self, call *work) {
    (void)work;
    const dashboard_asset *asset = dashboard_find(self->request.path);
    http_response_add_header(&self->response, "Content-Security-Policy", DASHBOARD_POLICY);
    http_response_add_header(&self->response, "Referrer-Policy", "no-referrer");
    http_response_add_header(&self->response, "Cache-Control", "no-cache");
    buffer_add(&self->response.body, asset->bytes, asset->size);
    return respond_as(self, asset->content_type);
}
