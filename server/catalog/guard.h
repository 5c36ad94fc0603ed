/* What `guard_swaps` refuses: a snapshot that has collapsed, or that would break queries. */
#ifndef SERVER_CATALOG_GUARD_H
#define SERVER_CATALOG_GUARD_H

#include "catalog/snapshot.h"

bool guard_allows(const snapshot *served, const snapshot *fresh, failure *error);

#endif
