/* Worker threads behind a bounded queue. They yield the processor to the event loops. */
#ifndef SERVER_NET_POOL_H
#define SERVER_NET_POOL_H

#include <sys/queue.h>

#include "service/call.h"

typedef struct pool pool;

typedef struct job {
    void (*run)(void *context, workspace *space);
    void *context;
    bool extra; /* it takes no place in the queue, and so is never refused */
    TAILQ_ENTRY(job) link;
    bool queued;
} job;

/* `niceness` is added to the process's. NULL if threads or memory are lacking. */
pool *pool_new(size_t threads, size_t max_queue, int niceness, hf_cache *cache);

/* Waits for the jobs it has. Accepts NULL. */
void pool_free(pool *workers);

/* Fails if every thread is busy and the queue is full. The job must live until it has run. */
bool pool_submit(pool *workers, job *task);

/* Takes a job back. Fails if it has begun. */
bool pool_withdraw(pool *workers, job *task);

/* Frees a job's place. Its `run` calls this before it tells anyone that it is done, so that the
 * same client's next job never finds it taken. */
void pool_leave(pool *workers, const job *task);

#endif
