/* The cross-check: GSL's sampler and the textbook formula, in doubles, one sample at a time. */
#include "propagate/kernel/kernel.h"
#include "propagate/kernel/reshape.h"
#include "propagate/state.h"

#include <gsl/gsl_randist.h>

static void draw_input_offsets(gsl_rng *rng, const struct chunk *chunk, double offset[INPUT_COUNT])
{
    const struct star *star = chunk->star;
    double normal[INPUT_COUNT];
    for (int j = 0; j < INPUT_COUNT; j++)
        normal[j] = gsl_ran_gaussian_ziggurat(rng, 1);
    if (chunk->posterior)
        normal[0] = reshape_exactly(chunk->posterior, star, normal[0], NULL);
    for (int i = 0; i < INPUT_COUNT; i++) {
        double correlated = 0;
        for (int j = 0; j < INPUT_COUNT; j++)
            correlated += star->factor[i][j] * normal[j];
        offset[i] = star->error[i] * correlated;
    }
}

void plain_run(const struct chunk *chunk, struct sums *sums)
{
    const struct star *star = chunk->star;
    struct random_stream stream;
    gsl_rng *rng = random_open(&stream, &chunk->key, RANDOM_PLAIN);
    double centre[OUTPUT_COUNT];
    state_at(star, (double[INPUT_COUNT]){0}, centre);

    struct state_block block;
    block.count = 0;
    *sums = (struct sums){0};
    for (int done = 0; done < chunk->count;) {
        double input[INPUT_COUNT], offset[OUTPUT_COUNT];
        draw_input_offsets(rng, chunk, input);
        if (star->value[INPUT_PARALLAX] + input[INPUT_PARALLAX] <= 0) {
            sums->redrawn++;
            continue;
        }
        state_offset(star, centre, input, offset);
        sums_add_offset(sums, offset, 1);
        done++;
        if (!chunk->sink)
            continue;
        state_block_add(&block, offset);
        if (block.count < BLOCK_STATES && done < chunk->count)
            continue;
        if (!chunk->sink->take(chunk->sink->context, &block))
            return;
        block.count = 0;
    }
}
