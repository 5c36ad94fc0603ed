#include "net/wire.h"

#include <errno.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static bool fail_tls(const char *key, const char *path, failure *error) {
    unsigned long code = ERR_peek_error();
    const char *reason =
        ERR_SYSTEM_ERROR(code) ? strerror(ERR_GET_REASON(code)) : ERR_reason_error_string(code);
    ERR_clear_error();
    return FAIL(error, CODE_INVALID_ARGUMENT,
                "\"%s\": cannot use %s: %s; give a PEM certificate chain and its unencrypted key",
                key, path, reason ? reason : "unknown error");
}

static bool load_identity(SSL_CTX *context, const settings *config, failure *error) {
    SSL_CTX_set_default_passwd_cb_userdata(context, ""); /* or OpenSSL asks on the terminal */
    if (SSL_CTX_use_certificate_chain_file(context, config->tls_certificate_file) != 1)
        return fail_tls("tls_certificate_file", config->tls_certificate_file, error);
    if (SSL_CTX_use_PrivateKey_file(context, config->tls_key_file, SSL_FILETYPE_PEM) != 1 ||
        SSL_CTX_check_private_key(context) != 1)
        return fail_tls("tls_key_file", config->tls_key_file, error);
    return true;
}

/* The list is of names, each after its length. A client that offers neither gets no answer. */
static int choose_protocol(SSL *tls, const unsigned char **chosen, unsigned char *chosen_size,
                           const unsigned char *offered, unsigned offered_size, void *config) {
    static const unsigned char both[] = "\2h2\10http/1.1";
    (void)tls;
    unsigned skipped = ((const settings *)config)->max_streams ? 0 : 1 + both[0];
    return SSL_select_next_proto((unsigned char **)chosen, chosen_size, both + skipped,
                                 sizeof both - 1 - skipped, offered,
                                 offered_size) == OPENSSL_NPN_NEGOTIATED
               ? SSL_TLSEXT_ERR_OK
               : SSL_TLSEXT_ERR_NOACK;
}

SSL_CTX *tls_context_new(const settings *config, failure *error) {
    SSL_CTX *context = SSL_CTX_new(TLS_server_method());
    if (!(context ? load_identity(context, config, error) : FAIL_MEMORY(error))) {
        SSL_CTX_free(context);
        return NULL;
    }
    SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
    SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION);
    SSL_CTX_set_mode(context, SSL_MODE_ENABLE_PARTIAL_WRITE | SSL_MODE_RELEASE_BUFFERS |
                                  SSL_MODE_ACCEPT_MOVING_WRITE_BUFFER);
    SSL_CTX_set_alpn_select_cb(context, choose_protocol, (void *)config);
    SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF); /* tickets need no memory */
    return context;
}

void tls_context_free(SSL_CTX *context) {
    SSL_CTX_free(context);
}

bool tls_context_is_current(const SSL_CTX *context) {
    const X509 *certificate = SSL_CTX_get0_certificate(context);
    return X509_cmp_timeframe(NULL, X509_get0_notBefore(certificate),
                              X509_get0_notAfter(certificate)) == 0;
}

bool wire_open(wire *socket, int fd, SSL_CTX *context) {
    *socket = (wire){fd, context ? SSL_new(context) : NULL};
    if (!context) return true;
    if (!socket->tls || SSL_set_fd(socket->tls, fd) != 1) {
        SSL_free(socket->tls);
        return false;
    }
    SSL_set_accept_state(socket->tls);
    return true;
}

void wire_close(wire *socket) {
    SSL_free(socket->tls);
    close(socket->fd);
}

static wire_status tls_status(const wire *socket, int result) {
    if (result == 1) return WIRE_OK;
    int cause = SSL_get_error(socket->tls, result);
    ERR_clear_error();
    return cause == SSL_ERROR_WANT_READ    ? WIRE_AWAIT_READ
           : cause == SSL_ERROR_WANT_WRITE ? WIRE_AWAIT_WRITE
                                           : WIRE_CLOSED;
}

static wire_status plain_status(ssize_t result, wire_status if_blocked, size_t *count) {
    if (result <= 0)
        return result && (errno == EAGAIN || errno == EINTR) ? if_blocked : WIRE_CLOSED;
    *count = (size_t)result;
    return WIRE_OK;
}

wire_status wire_read(wire *socket, char bytes[WIRE_READ_BYTES], size_t *count) {
    *count = 0;
    if (socket->tls)
        return tls_status(socket, SSL_read_ex(socket->tls, bytes, WIRE_READ_BYTES, count));
    return plain_status(recv(socket->fd, bytes, WIRE_READ_BYTES, 0), WIRE_AWAIT_READ, count);
}

wire_status wire_write(wire *socket, const char *bytes, size_t size, size_t *count) {
    *count = 0;
    if (socket->tls) return tls_status(socket, SSL_write_ex(socket->tls, bytes, size, count));
    return plain_status(send(socket->fd, bytes, size, MSG_NOSIGNAL), WIRE_AWAIT_WRITE, count);
}

wire_peer wire_look_at_peer(const wire *socket) {
    struct pollfd seen = {socket->fd, POLLRDHUP, 0};
    if (poll(&seen, 1, 0) <= 0) return WIRE_PEER_OPEN;
    return seen.revents & (POLLERR | POLLHUP) ? WIRE_PEER_GONE : WIRE_PEER_SILENT;
}

void wire_end_output(wire *socket) {
    if (socket->tls) {
        SSL_shutdown(socket->tls);
        ERR_clear_error();
        SSL_free(socket->tls);
        socket->tls = NULL;
    }
    shutdown(socket->fd, SHUT_WR);
}
