/* Socket addresses as HOST:PORT, with an IPv6 host in brackets. */
#ifndef SERVER_NET_ADDRESS_H
#define SERVER_NET_ADDRESS_H

#include <netinet/in.h>

#include "base/failure.h"

enum { ADDRESS_SIZE = INET6_ADDRSTRLEN + sizeof "[]:65535" };

typedef union address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} address;

/* A host's name gives its first address, IPv4 before IPv6. */
bool address_parse(const char *text, address *result, failure *error);
void address_format(const address *value, char text[ADDRESS_SIZE]);
bool address_is_loopback(const address *value);

#endif
