/* A request from its first attempt to its last, under one deadline. */
#ifndef HF_CLIENT_RETRY_H
#define HF_CLIENT_RETRY_H

#include "http.h"

/* `body` gets the body of a good reply, and may be NULL. */
hf_client_code hf_client_send(hf_client *client, const hf_http_request *request, hf_http_body *body,
                              hf_client_error *error);

#endif
