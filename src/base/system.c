#include "base/system.h"

#include <sched.h>
#include <unistd.h>

#if defined(__linux__) && !defined(GAIAPROP_POSIX_ONLY)
#define USE_LINUX
#endif

int system_processor_count(void)
{
#ifdef USE_LINUX
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 1 ? (int)online : 1;
}
