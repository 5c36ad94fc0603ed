#include "assets.h"

#include <string.h>

#include "dashboard_table.h"

const dashboard_asset *dashboard_find(const char *path) {
    for (size_t i = 0; i < sizeof assets / sizeof *assets; i++)
        if (!strcmp(assets[i].path, path)) return &assets[i];
    return NULL;
}
