/* Sorting nodes and positions. */
#ifndef HF_COMMON_SORT_H
#define HF_COMMON_SORT_H

#include <stddef.h>
#include <stdint.h>

/* Ascending, in time linear in `count`. `spare` has room for `count` items. */
void hf_sort32(uint32_t *items, uint32_t *spare, size_t count);

#endif
