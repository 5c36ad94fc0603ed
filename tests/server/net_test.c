#include <criterion/criterion.h>
#include <semaphore.h>

#include "net/address.h"
#include "net/pool.h"

Test(address, hosts_and_ports) {
    const char *good[] = {"127.0.0.1:7470", "[::1]:0", "0.0.0.0:65535"};
    const char *bad[] = {"",      "7470",       ":7470",           "::1:80",
                         "[]:80", "127.0.0.1:", "127.0.0.1:65536", NULL};
    address parsed;
    failure error;
    for (size_t i = 0; i < 3; i++) {
        char text[ADDRESS_SIZE];
        cr_assert(address_parse(good[i], &parsed, &error), "%s", error.message);
        address_format(&parsed, text);
        cr_assert_str_eq(text, good[i]);
        cr_assert_eq(address_is_loopback(&parsed), i < 2);
    }
    for (const char **text = bad; *text; text++)
        cr_assert(!address_parse(*text, &parsed, &error) && error.code == CODE_INVALID_ARGUMENT);
}

typedef struct gate {
    pool *workers;
    sem_t begun, open;
    int runs;
} gate;

static void wait_at_gate(void *context, workspace *space) {
    (void)space;
    gate *shared = context;
    shared->runs++;
    sem_post(&shared->begun);
    sem_wait(&shared->open);
    pool_leave(shared->workers, &(job){0});
}

Test(pool, its_queue_is_bounded_and_waiting_jobs_can_be_withdrawn) {
    gate shared = {.workers = pool_new(1, 1, 0, NULL)};
    sem_init(&shared.begun, 0, 0);
    sem_init(&shared.open, 0, 0);
    job first = {.run = wait_at_gate, .context = &shared}, second = first, third = first;
    cr_assert(pool_submit(shared.workers, &first));
    sem_wait(&shared.begun);
    cr_assert(pool_submit(shared.workers, &second));
    cr_assert_not(pool_submit(shared.workers, &third));
    job extra = {.run = wait_at_gate, .context = &shared, .extra = true};
    cr_assert(pool_submit(shared.workers, &extra) && pool_withdraw(shared.workers, &extra));
    cr_assert_not(pool_submit(shared.workers, &third));
    cr_assert_not(pool_withdraw(shared.workers, &first));
    cr_assert(pool_withdraw(shared.workers, &second));
    cr_assert(pool_submit(shared.workers, &third));
    sem_post(&shared.open);
    sem_post(&shared.open);
    pool_free(shared.workers);
    cr_assert_eq(shared.runs, 2);
}
