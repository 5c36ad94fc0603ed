#include "api/api.h"

#include "message/decode.h"

bool api_init(api *self, const settings *config, failure *error) {
    *self = (api){.config = config};
    if (!tokens_init(&self->known, config, error)) return false;
    decode_json_prepare();
    if (hf_cache_new(config->cache_bytes, &self->cache, NULL) != HF_OK ||
        !metrics_init(&self->counts, config->threads))
        return FAIL_MEMORY(error);
    self->graphs = catalog_new(config, self->cache, error);
    return self->graphs != NULL;
}

void api_free(api *self) {
    catalog_free(self->graphs);
    hf_cache_free(self->cache);
    metrics_free(&self->counts);
    tokens_free(&self->known);
}
