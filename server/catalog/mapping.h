/* File mappings that outlive a truncation of their file.
 *
 * Reading a mapped page that the file no longer has raises SIGBUS. The handler installed here puts
 * zeros in place of the whole mapping and lets the read go on. */
#ifndef SERVER_CATALOG_MAPPING_H
#define SERVER_CATALOG_MAPPING_H

#include <stdbool.h>
#include <stddef.h>

typedef struct mapping mapping;

/* NULL, with errno, on failure. */
mapping *mapping_open(int fd, size_t size);
void mapping_close(mapping *map);

const void *mapping_bytes(const mapping *map);

/* Whether zeros have replaced the file's bytes. */
bool mapping_faulted(const mapping *map);

#endif
