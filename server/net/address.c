#include "net/address.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <stdio.h>

#include "base/text.h"

static bool split(const char *text, char host[NI_MAXHOST], const char **port) {
    const char *colon = strrchr(text, ':');
    uint64_t number;
    if (!colon || !text_to_number(colon + 1, UINT16_MAX, &number)) return false;
    size_t length = (size_t)(colon - text);
    bool bracketed = length >= 2 && text[0] == '[' && colon[-1] == ']';
    if (bracketed) length -= 2;
    if (!length || length >= NI_MAXHOST) return false;
    snprintf(host, NI_MAXHOST, "%.*s", (int)length, text + bracketed);
    *port = colon + 1;
    return bracketed || !strchr(host, ':');
}

bool address_parse(const char *text, address *result, failure *error) {
    char host[NI_MAXHOST];
    const char *port;
    if (!split(text, host, &port))
        return FAIL(error, CODE_INVALID_ARGUMENT,
                    "\"listen\" must be HOST:PORT, such as 127.0.0.1:7470, 0.0.0.0:7470 or "
                    "[::1]:7470, not \"%.200s\"",
                    text);
    struct addrinfo *found, hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int status = getaddrinfo(host, port, &hints, &found);
    if (status)
        return FAIL(error, CODE_NOT_FOUND, "\"listen\": cannot find the host \"%.200s\": %s", host,
                    gai_strerror(status));
    const struct addrinfo *chosen = found;
    for (const struct addrinfo *other = found->ai_next; other; other = other->ai_next)
        if (chosen->ai_family != AF_INET && other->ai_family == AF_INET) chosen = other;
    *result = (address){0};
    memcpy(result, chosen->ai_addr, chosen->ai_addrlen);
    freeaddrinfo(found);
    return true;
}

void address_format(const address *value, char text[ADDRESS_SIZE]) {
    char host[INET6_ADDRSTRLEN] = "";
    if (value->any.sa_family == AF_INET6) {
        inet_ntop(AF_INET6, &value->v6.sin6_addr, host, sizeof host);
        snprintf(text, ADDRESS_SIZE, "[%s]:%u", host, ntohs(value->v6.sin6_port));
    } else {
        inet_ntop(AF_INET, &value->v4.sin_addr, host, sizeof host);
        snprintf(text, ADDRESS_SIZE, "%s:%u", host, ntohs(value->v4.sin_port));
    }
}

bool address_is_loopback(const address *value) {
    if (value->any.sa_family == AF_INET6) return IN6_IS_ADDR_LOOPBACK(&value->v6.sin6_addr);
    return ntohl(value->v4.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}
