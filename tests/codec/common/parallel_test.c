#include <criterion/criterion.h>

#include "common/error.h"
#include "common/parallel.h"

enum { TASKS = 1000 };

static hf_status count_run(void *runs, size_t task, unsigned worker, hf_error *error) {
    (void)error;
    ((int *)runs)[task]++;
    return worker < 5 ? HF_OK : HF_INTERNAL;
}

static hf_status fail_from_40(void *context, size_t task, unsigned worker, hf_error *error) {
    (void)context;
    (void)worker;
    return task < 40 ? HF_OK : HF_FAIL(error, HF_LIMIT, "task %zu", task);
}

Test(parallel, every_task_runs_once) {
    int runs[TASKS] = {0};
    cr_assert_eq(hf_parallel(5, TASKS, count_run, runs, NULL), HF_OK);
    for (int task = 0; task < TASKS; task++) cr_assert_eq(runs[task], 1);
}

Test(parallel, the_lowest_failure_comes_back) {
    hf_error error;
    cr_assert_eq(hf_parallel(5, TASKS, fail_from_40, NULL, &error), HF_LIMIT);
    cr_assert_str_eq(error.message, "task 40");
}
