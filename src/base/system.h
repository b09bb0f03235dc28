/* Every call that only Linux has, each with a POSIX fallback. Building with -DGAIAPROP_POSIX_ONLY
 * uses the fallbacks on Linux too, which is how they are tested. */
#pragma once

/* The processors that this process may run on; at least 1. */
int system_processor_count(void);
