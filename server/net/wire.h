/* A client's non-blocking socket, with or without TLS. */
#ifndef SERVER_NET_WIRE_H
#define SERVER_NET_WIRE_H

#include <openssl/types.h>

#include "base/settings.h"

/* A read of this size takes a whole TLS record, so nothing waits unseen inside OpenSSL. */
enum { WIRE_READ_BYTES = 16384 };

typedef struct wire {
    int fd;
    SSL *tls; /* NULL: plain */
} wire;

/* With TLS, a read may have to wait until the socket is writable, and the other way round. */
typedef enum wire_status {
    WIRE_OK,
    WIRE_AWAIT_READ,
    WIRE_AWAIT_WRITE,
    WIRE_CLOSED,
} wire_status;

/* From the certificate and key that the settings name, or NULL. */
SSL_CTX *tls_context_new(const settings *config, failure *error);
void tls_context_free(SSL_CTX *context);

/* Whether its certificate has begun to be valid, and has not expired. */
bool tls_context_is_current(const SSL_CTX *context);

/* Takes over `fd` if it succeeds. `context` may be NULL. */
bool wire_open(wire *socket, int fd, SSL_CTX *context);
void wire_close(wire *socket);

wire_status wire_read(wire *socket, char bytes[WIRE_READ_BYTES], size_t *count);

/* After an AWAIT, the next write must start with the same bytes. */
wire_status wire_write(wire *socket, const char *bytes, size_t size, size_t *count);

typedef enum wire_peer {
    WIRE_PEER_OPEN,
    WIRE_PEER_SILENT, /* it will send no more, but may still be reading */
    WIRE_PEER_GONE,
} wire_peer;

/* It reads nothing. */
wire_peer wire_look_at_peer(const wire *socket);

/* Tells the client that nothing more will come. Reads then give raw bytes, fit only to discard. */
void wire_end_output(wire *socket);

#endif
