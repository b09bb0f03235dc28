/* Makes a new sample from an old one and another survey's radial velocities. */
#pragma once

#include "store/sample_writer.h"
#include "table/read/source_reader.h"

/* Which velocity a star gets if it has both. */
enum preference { PREFER_SMALLER_ERROR, PREFER_FILE, PREFER_SAMPLE };

/* Two velocities disagree if they differ by more than this many of their combined errors. */
enum { DISAGREEMENT_SIGMAS = 5, DISAGREEMENTS_LISTED = 3 };

struct join_request {
    const struct dataset *sample;
    struct source_reader *reader; /* opened for READ_VELOCITIES */
    enum preference preference;
    const struct sample_request *result;
    const struct progress *progress;
};

struct join_outcome {
    /* Stars of the sample. Each match is one of the three that follow it. */
    int64_t matched, added, replaced, kept;
    int64_t disagreeing;
    struct disagreement {
        int64_t id;
        double sample_kms, file_kms, sigmas;
    } worst[DISAGREEMENTS_LISTED]; /* the largest first */

    /* Rows of the file. */
    int64_t missed;           /* whose id is not in the sample */
    int64_t without_velocity; /* whose id is, but which lack the value or its error */
    int64_t repeated;         /* which give way to a row of the same id with a smaller error */
};

/* The new sample is stored whole, or not at all. Fails if no row matches. */
bool join_velocities(struct workspace *workspace, const struct join_request *request,
                     struct join_outcome *outcome, struct error *error);
