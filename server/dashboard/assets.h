/* The dashboard's files, built into the daemon. They hold no data and need no token. */
#ifndef SERVER_DASHBOARD_ASSETS_H
#define SERVER_DASHBOARD_ASSETS_H

#include <stddef.h>

/* The Content-Security-Policy to send with every asset. Trusted Types make the browser itself
 * refuse to parse a string, such as a node's name, as markup. */
#define DASHBOARD_POLICY                                                                           \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "                    \
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "            \
    "require-trusted-types-for 'script'"

typedef struct dashboard_asset {
    const char *path; /* "/", or "/dashboard/" and the file's name */
    const char *content_type;
    const unsigned char *bytes;
    size_t size;
} dashboard_asset;

/* NULL if no asset has this URL path. */
const dashboard_asset *dashboard_find(const char *path);

#endif
