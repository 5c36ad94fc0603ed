/* Any bytes after HTTP/2's preface, through a real loop and its workers. The first byte sets the
 * size of the pieces in which they are sent. */
#include <openssl/crypto.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "fixture.h"
#include "net/connection.h"

enum { FRAME_HEAD_BYTES = 9, PATIENCE_MS = 60000 };

static const char preface[] = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n\0\0\0\4\0\0\0\0\0";

static pool *pools[LANE_COUNT];
static loop *home;

static void stop(void) {
    fixture_api()->draining = true;
    loop_drain(home);
    loop_join(home);
    for (lane each = LANE_MEDIUM; each < LANE_COUNT; each++) pool_free(pools[each]);
    loop_free(home);
}

static void start(api *shared) {
    for (lane each = LANE_MEDIUM; each < LANE_COUNT; each++)
        REQUIRE(pools[each] = pool_new(1, 4, 0, shared->cache));
    REQUIRE(home = loop_start(shared, pools, shared->counts.shards));
    OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, NULL); /* that would run before the threads end */
    atexit(stop);
}

/* Says whether the connection is still open. */
static bool read_some(int fd, int timeout_ms, buffer *replies) {
    char bytes[4096];
    if (poll(&(struct pollfd){fd, POLLIN, 0}, 1, timeout_ms) == 0) return timeout_ms < PATIENCE_MS;
    ssize_t count = read(fd, bytes, sizeof bytes);
    if (count > 0) buffer_add(replies, bytes, (size_t)count);
    return count > 0;
}

static void converse(int fd, const uint8_t *bytes, size_t size, size_t piece, buffer *replies) {
    REQUIRE(write(fd, preface, sizeof preface - 1) == sizeof preface - 1);
    for (size_t at = 0; at < size && read_some(fd, 0, replies);) {
        ssize_t count = send(fd, bytes + at, size - at < piece ? size - at : piece,
                             MSG_NOSIGNAL | MSG_DONTWAIT);
        at += count > 0 ? (size_t)count : 0;
    }
    /* A close cancels what the workers have, so after an even first byte it waits for them. */
    const metrics *counts = &fixture_api()->counts;
    for (int turns = 0; piece % 2 && turns < 50 && read_some(fd, turns > 0, replies); turns++)
        if (turns && !counts->jobs[LANE_MEDIUM]) break;
    shutdown(fd, SHUT_WR);
    while (read_some(fd, PATIENCE_MS, replies)) continue;
}

/* They are frames of known types, though a close may cut the last. */
static void check_frames(const buffer *replies) {
    const uint8_t *bytes = (const uint8_t *)replies->bytes;
    for (size_t at = 0; at + FRAME_HEAD_BYTES <= replies->size;) {
        REQUIRE(bytes[at + 3] <= 9);
        at += FRAME_HEAD_BYTES + (size_t)(bytes[at] << 16 | bytes[at + 1] << 8 | bytes[at + 2]);
    }
}

/* Nothing may outlast the connection, and no request may be the daemon's own fault. */
static void check_accounts(const metrics *counts) {
    for (int waited = 0; counts->connections || counts->buffered_bytes; waited++) {
        REQUIRE(waited < 20 * PATIENCE_MS);
        usleep(50);
    }
    for (unsigned id = 0; id < ROUTE_COUNT; id++)
        REQUIRE(!counts->shards->routes[id].codes[CODE_INTERNAL]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    api *shared = fixture_api();
    if (!home) start(shared);
    int ends[2];
    if (!size) return 0;
    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) == 0);
    connection *client = connection_new(shared, ends[0], NULL, "", false);
    REQUIRE(client);
    loop_post(home, &client->arrival);
    buffer replies = {0};
    converse(ends[1], data + 1, size - 1, 1 + (size_t)*data * *data, &replies);
    close(ends[1]);
    check_frames(&replies);
    check_accounts(&shared->counts);
    buffer_clear(&replies, 0);
    return 0;
}
