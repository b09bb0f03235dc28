/* Sharing work among threads. Threads last for one call, so none idles, and a process may fork
 * between calls. */
#pragma once

#include <stddef.h>

enum { THREADS_MOST = 1024 };

/* Does one item. `worker` counts from 0, which is the calling thread, to below `threads`. */
typedef void parallel_task(void *context, size_t item, int worker);

/* Runs `task` on items 0 to `count` − 1, handed out in order, and returns when all are done. If a
 * thread cannot be started, the others do its share. New threads receive no signals. */
void parallel_for(size_t count, int threads, parallel_task *task, void *context);

/* OMP_NUM_THREADS, which batch systems set, or else the processors that this process may use. */
int parallel_default_threads(void);
