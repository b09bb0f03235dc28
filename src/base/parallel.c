#include "base/parallel.h"

#include "base/system.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>

/* Some systems give a thread only 512 kB, and blocks of draws live on the stack. */
enum { STACK_BYTES = 4 << 20 };

struct shared {
    parallel_task *task;
    void *context;
    size_t count;
    atomic_size_t next_item;
    atomic_int next_worker;
};

static void take_items(struct shared *shared, int worker)
{
    for (size_t item; (item = atomic_fetch_add(&shared->next_item, 1)) < shared->count;)
        shared->task(shared->context, item, worker);
}

static void *run_worker(void *context)
{
    struct shared *shared = context;
    take_items(shared, atomic_fetch_add(&shared->next_worker, 1));
    return NULL;
}

/* Returns how many were started. */
static size_t start_workers(struct shared *shared, size_t wanted, pthread_t *threads)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return 0;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    size_t started = 0;
    while (started < wanted &&
           pthread_create(&threads[started], &attributes, run_worker, shared) == 0)
        started++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

void parallel_for(size_t count, int threads, parallel_task *task, void *context)
{
    size_t workers = threads < THREADS_MOST ? (size_t)threads : THREADS_MOST;
    if (workers > count)
        workers = count;
    if (workers <= 1) {
        for (size_t item = 0; item < count; item++)
            task(context, item, 0);
        return;
    }
    struct shared shared = {task, context, count, 0, 1};
    pthread_t others[THREADS_MOST];
    size_t started = start_workers(&shared, workers - 1, others);
    take_items(&shared, 0);
    for (size_t i = 0; i < started; i++)
        pthread_join(others[i], NULL);
}

int parallel_default_threads(void)
{
    const char *setting = getenv("OMP_NUM_THREADS");
    long threads = setting ? strtol(setting, NULL, 10) : 0;
    if (threads < 1)
        threads = system_processor_count();
    return threads < THREADS_MOST ? (int)threads : THREADS_MOST;
}
