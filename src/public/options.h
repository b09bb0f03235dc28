/* What lies behind the library's opaque options. */
#pragma once

#include "estimate/recipe.h"
#include "public/gaiaprop.h"

#include <stdatomic.h>

struct choices {
    struct method method;
    struct axis_list axes;
    enum frame_kind frame;
    struct galaxy galaxy;
    struct prior prior; /* owns its table */
    unsigned corrections;
    enum release release; /* RELEASE_UNKNOWN to go by the columns */
    bool is_corrected[CORRECTED_COUNT];
    struct sampler sampler;
    int threads;
};

struct gaiaprop_options {
    struct choices choices;
    atomic_bool cancelled;
};

/* Those of `options`, or the defaults for NULL. */
struct choices choices_of(const gaiaprop_options *options);

/* Copies a failure to the caller's `out`, which may be NULL, and returns its status. */
gaiaprop_status report_failure(const struct error *error, gaiaprop_error *out);
