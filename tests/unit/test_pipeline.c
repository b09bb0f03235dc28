/* Inputs of uneven lengths, with steps of uneven duration, go through the catalog's pipeline. */
#include "study/catalog/pipeline.h"
#include "unit.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { INPUTS = 9, LONG_INPUT_PIECES = 700 };
enum step { STEP_NONE, STEP_READ, STEP_COMPUTE, STEP_WRITE };

struct trial {
    bool is_separate;
    unsigned deferring; /* a bit for each input that must wait for those before it */
    enum step failing_step;
    size_t failing_input;
    int pieces[INPUTS], read[INPUTS], written[INPUTS];
    atomic_int held;
    atomic_bool is_wrong;
};

struct piece {
    size_t input;
    int number, square;
};

static bool take_step(const struct trial *trial, enum step step, const struct piece *piece,
                      struct error *error)
{
    if (piece->input == 0 && piece->number == 0 && step == STEP_COMPUTE)
        usleep(5000); /* so that the others run ahead as far as they may */
    return step != trial->failing_step || piece->input != trial->failing_input ||
           failure(error, "input %zu", piece->input);
}

static enum piece_status read_piece(void *context, struct reading *reading, void *contents,
                                    const struct progress *progress, struct error *error)
{
    (void)progress;
    struct trial *trial = context;
    size_t input = reading->input;
    if (trial->deferring & 1U << input && !reading->is_foremost)
        return PIECE_DEFERRED;
    *(struct piece *)contents = (struct piece){input, trial->read[input]++, -1};
    if (++trial->held > LONG_INPUT_PIECES)
        trial->is_wrong = true;
    if (!take_step(trial, STEP_READ, contents, error))
        return PIECE_FAILED;
    return trial->read[input] == trial->pieces[input] ? PIECE_IS_LAST : PIECE_READ;
}

static bool compute_piece(void *context, void *contents, const struct progress *progress,
                          struct error *error)
{
    (void)progress;
    struct piece *piece = contents;
    piece->square = piece->number * piece->number;
    return take_step(context, STEP_COMPUTE, piece, error);
}

static bool write_piece(void *context, size_t input, const void *contents, bool is_last,
                        struct error *error)
{
    struct trial *trial = context;
    const struct piece *piece = contents;
    int expected = trial->written[input]++;
    trial->held--;
    if (piece->input != input || piece->square != expected * expected ||
        is_last != (expected + 1 == trial->pieces[input]) ||
        (!trial->is_separate && input && trial->written[input - 1] != trial->pieces[input - 1]))
        trial->is_wrong = true;
    return take_step(trial, STEP_WRITE, piece, error);
}

static void free_piece(void *piece)
{
    (void)piece;
}

TEST(pieces_are_written_once_and_in_order_and_a_failure_stops_only_what_follows)
{
    unsigned seed = 1;
    for (int round = 0; round < 64; round++) {
        struct trial trial = {.is_separate = round % 2,
                              .failing_step = round / 2 % 4,
                              .failing_input = (size_t)rand_r(&seed) % INPUTS,
                              .deferring = round / 8 % 2 ? (unsigned)rand_r(&seed) : 0};
        for (int i = 0; i < INPUTS; i++)
            trial.pieces[i] = i % 4 == 1 ? LONG_INPUT_PIECES : 1 + rand_r(&seed) % 5;
        struct pipeline_plan plan = {.input_count = INPUTS,
                                     .piece_size = sizeof(struct piece),
                                     .has_separate_outputs = trial.is_separate,
                                     .threads = 1 + round / 16 * 2,
                                     .read = read_piece,
                                     .compute = compute_piece,
                                     .write = write_piece,
                                     .free_piece = free_piece,
                                     .context = &trial};
        struct error error = {0};
        assert_int_equal(pipeline_run(&plan, NULL, &error), trial.failing_step == STEP_NONE);
        assert_int_equal(error.kind, trial.failing_step ? ERROR_FAILED : ERROR_NONE);
        assert_false(trial.is_wrong);
        size_t finished = !trial.failing_step ? INPUTS
                          : trial.is_separate ? trial.failing_input
                                              : 0;
        for (size_t i = 0; i < finished; i++)
            assert_int_equal(trial.written[i], trial.pieces[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            pieces_are_written_once_and_in_order_and_a_failure_stops_only_what_follows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
