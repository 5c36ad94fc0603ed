/* Independent tasks on threads. */
#ifndef HF_COMMON_PARALLEL_H
#define HF_COMMON_PARALLEL_H

#include "hyperfast.h"

enum { HF_MAX_THREADS = 256 };

/* The threads to use for a request of `threads`: 0 is one per available core. */
unsigned hf_thread_count(unsigned threads);

/* `worker` is below hf_thread_count(threads), and no two running tasks share one. Worker 0 is the
 * calling thread. Results must not depend on which worker runs a task. */
typedef hf_status (*hf_task)(void *context, size_t task, unsigned worker, hf_error *error);

/* Starts tasks 0 .. count in order and waits. After a failure no more are started, and the error
 * of the lowest failed task comes back. Threads that cannot be had are done without. */
hf_status hf_parallel(unsigned threads, size_t count, hf_task task, void *context, hf_error *error);

#endif
