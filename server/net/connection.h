/* One client's connection: its socket, its events, and its time between requests. A protocol,
 * chosen by its first bytes, moves bytes between the socket and errands. */
#ifndef SERVER_NET_CONNECTION_H
#define SERVER_NET_CONNECTION_H

#include "net/errand.h"
#include "net/wire.h"

/* What a connection needs next. */
typedef enum step {
    STEP_AGAIN,
    STEP_AWAIT_READ,
    STEP_AWAIT_WRITE,
    STEP_AWAIT_EITHER,
    STEP_SUSPEND, /* until it is resumed */
    STEP_STAY,    /* whatever it awaited before */
    STEP_CLOSE,
} step;

typedef struct protocol {
    bool (*open)(connection *self); /* it sets `session`, unless it fails */
    step (*take_step)(connection *self);
    step (*resume)(connection *self, errand *answered);
    step (*check)(connection *self, uint64_t now); /* some twenty times a second */
    bool (*is_dispensable)(const connection *self);
    void (*close)(connection *self); /* it releases the errands and frees `session` */
} protocol;

extern const protocol http1_protocol, http2_protocol;

typedef enum connection_state {
    CONNECTION_IDLE,      /* it has no request */
    CONNECTION_BUSY,      /* the protocol and its errands keep the time */
    CONNECTION_LINGERING, /* discarding input, so that closing does not destroy the response */
} connection_state;

/* The first bytes of HTTP/2's preface, which no request of HTTP/1.1 has. */
#define HTTP2_START "PRI "

struct connection {
    api *shared;
    loop *home;
    LIST_ENTRY(connection) link;
    letter arrival;
    wire socket;
    char peer[ADDRESS_SIZE];
    struct event *ready;
    short awaited; /* EV_READ, EV_WRITE, both or 0 */

    const protocol *speaks; /* NULL before the first bytes, and while it lingers */
    void *session;

    connection_state state;
    bool surplus;       /* beyond max_connections: it gets one quick refusal */
    bool reused;        /* it may wait for long between requests */
    uint64_t since;     /* its last progress; 0 from then to the end of the turn */
    uint64_t allowance; /* bytes that its errands may still hold without a charge */

    buffer output;
    size_t sent; /* of the output, and then of whatever the protocol sends after it */

    size_t input_start, input_end;
    char input[sizeof HTTP2_START + WIRE_READ_BYTES];
};

/* For the listener's thread. It takes over `fd` unless it gives NULL. */
connection *connection_new(api *shared, int fd, SSL_CTX *tls, const char *peer, bool surplus);

/* These are for the loop's thread. Each may close and free the connection. */

void connection_start(connection *self, loop *home);
void connection_resume(connection *self, errand *answered);
void connection_check(connection *self, uint64_t now);
void connection_close(connection *self);

/* Whether closing it would throw no work away. */
bool connection_is_dispensable(const connection *self);

/* The rest is for protocols and errands. */

static inline void connection_enter(connection *self, connection_state state) {
    if (state != self->state) self->since = 0;
    self->state = state;
}

static inline step connection_step_of(wire_status status) {
    return status == WIRE_OK            ? STEP_AGAIN
           : status == WIRE_AWAIT_READ  ? STEP_AWAIT_READ
           : status == WIRE_AWAIT_WRITE ? STEP_AWAIT_WRITE
                                        : STEP_CLOSE;
}

/* Reads, unless some input is still unused. */
wire_status connection_read(connection *self);

/* Ends the protocol and the output, and waits for the client to close. */
step connection_linger(connection *self);

/* The nanoseconds that its client may take for one step of a request, or of a long transfer. */
uint64_t connection_patience(const connection *self, bool is_long);

#endif
