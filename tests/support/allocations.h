/* Failing each allocation in turn. The linker sends malloc, calloc, realloc and free here. */
#ifndef HF_TESTS_ALLOCATIONS_H
#define HF_TESTS_ALLOCATIONS_H

#include "hyperfast.h"

/* Does some work, frees all that it made, and returns the first failure. */
typedef hf_status (*test_attempt)(void *context, hf_error *error);

/* Repeats `attempt` with its first allocation failing, then its second, and so on until it needs
 * no more. Aborts, naming the allocation, if a run leaks, or ends in anything but HF_NO_MEMORY with
 * a message or HF_OK. Returns how many runs gave HF_NO_MEMORY.
 *
 * With HF_THINNING=N it fails the first allocation under each call stack, and of the others only
 * every Nth. */
size_t test_fail_each_allocation(test_attempt attempt, void *context);

#endif
