/* What every request shares. */
#ifndef SERVER_API_API_H
#define SERVER_API_API_H

#include "api/access.h"
#include "api/metrics.h"

typedef struct api {
    const settings *config;
    hf_cache *cache;
    catalog *graphs;
    tokens known;
    metrics counts;
    atomic_bool stopping; /* it is no longer ready */
    atomic_bool draining; /* nor does it listen, and what is open must end */
} api;

/* Reads the tokens and checks the paths, but loads no graph. api_free follows in either case. */
bool api_init(api *self, const settings *config, failure *error);
void api_free(api *self);

#endif
