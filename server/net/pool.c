#include "net/pool.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/resource.h>

typedef struct worker {
    pool *owner;
    pthread_t thread;
    workspace space;
} worker;

struct pool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    TAILQ_HEAD(, job) queue;
    size_t places; /* free, for jobs that wait or run */
    bool closing;
    int niceness;
    size_t count;
    worker workers[];
};

/* On Linux both calls affect only the calling thread. */
static void lower_priority(int niceness) {
    sched_setscheduler(0, SCHED_BATCH, &(struct sched_param){0});
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + niceness);
}

static job *await_job(pool *workers) {
    pthread_mutex_lock(&workers->lock);
    while (TAILQ_EMPTY(&workers->queue) && !workers->closing)
        pthread_cond_wait(&workers->changed, &workers->lock);
    job *task = TAILQ_FIRST(&workers->queue);
    if (task) {
        TAILQ_REMOVE(&workers->queue, task, link);
        task->queued = false;
    }
    pthread_mutex_unlock(&workers->lock);
    return task;
}

static void *work(void *argument) {
    worker *self = argument;
    lower_priority(self->owner->niceness);
    for (job *task; (task = await_job(self->owner));) task->run(task->context, &self->space);
    return NULL;
}

pool *pool_new(size_t threads, size_t max_queue, int niceness, hf_cache *cache) {
    pool *workers = calloc(1, sizeof *workers + threads * sizeof(worker));
    if (!workers) return NULL;
    pthread_mutex_init(&workers->lock, NULL);
    pthread_cond_init(&workers->changed, NULL);
    TAILQ_INIT(&workers->queue);
    workers->places = threads + max_queue;
    workers->niceness = niceness;
    for (; workers->count < threads; workers->count++) {
        worker *next = &workers->workers[workers->count];
        next->owner = workers;
        if (workspace_init(&next->space, cache) &&
            pthread_create(&next->thread, NULL, work, next) == 0)
            continue;
        workspace_free(&next->space);
        pool_free(workers);
        return NULL;
    }
    return workers;
}

void pool_free(pool *workers) {
    if (!workers) return;
    pthread_mutex_lock(&workers->lock);
    workers->closing = true;
    pthread_cond_broadcast(&workers->changed);
    pthread_mutex_unlock(&workers->lock);
    for (size_t i = 0; i < workers->count; i++) {
        pthread_join(workers->workers[i].thread, NULL);
        workspace_free(&workers->workers[i].space);
    }
    pthread_cond_destroy(&workers->changed);
    pthread_mutex_destroy(&workers->lock);
    free(workers);
}

bool pool_submit(pool *workers, job *task) {
    pthread_mutex_lock(&workers->lock);
    bool accepted = task->extra || workers->places > 0;
    if (accepted) {
        workers->places -= !task->extra;
        task->queued = true;
        TAILQ_INSERT_TAIL(&workers->queue, task, link);
        pthread_cond_signal(&workers->changed);
    }
    pthread_mutex_unlock(&workers->lock);
    return accepted;
}

bool pool_withdraw(pool *workers, job *task) {
    pthread_mutex_lock(&workers->lock);
    bool waiting = task->queued;
    if (waiting) {
        workers->places += !task->extra;
        task->queued = false;
        TAILQ_REMOVE(&workers->queue, task, link);
    }
    pthread_mutex_unlock(&workers->lock);
    return waiting;
}

void pool_leave(pool *workers, const job *task) {
    if (task->extra) return;
    pthread_mutex_lock(&workers->lock);
    workers->places++;
    pthread_mutex_unlock(&workers->lock);
}
