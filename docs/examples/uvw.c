/* U, V and W with errors, for a small table. Build it with
 *
 *     cc uvw.c $(pkg-config --cflags --libs gaiaprop) -o uvw
 */
#include <gaiaprop.h>
#include <stdio.h>

enum { STARS = 2, AXES = 3 };

int main(void)
{
    /* Two made-up stars, in the archive's units. */
    const gaiaprop_column columns[] = {
        {"ra", (double[]){30, 210}},
        {"dec", (double[]){40, -15}},
        {"parallax", (double[]){2, 12.5}},
        {"parallax_error", (double[]){0.1, 0.02}},
        {"pmra", (double[]){5, -80}},
        {"pmra_error", (double[]){0.03, 0.02}},
        {"pmdec", (double[]){-7, 33}},
        {"pmdec_error", (double[]){0.03, 0.02}},
        {"radial_velocity", (double[]){20, -4}},
        {"radial_velocity_error", (double[]){1, 0.3}},
    };
    const gaiaprop_sources sources = {STARS, NULL, sizeof columns / sizeof *columns, columns};

    gaiaprop_value values[STARS][AXES];
    uint64_t flags[STARS];
    gaiaprop_error error;
    gaiaprop_options *options = gaiaprop_options_new();
    if (gaiaprop_options_set(options, "axes", "uvw", &error) != GAIAPROP_OK ||
        gaiaprop_derive(options, &sources, values[0], NULL, flags, &error) != GAIAPROP_OK) {
        fprintf(stderr, "%s\n", error.message);
        gaiaprop_options_free(options);
        return 1;
    }

    for (int star = 0; star < STARS; star++) {
        for (size_t axis = 0; axis < AXES; axis++)
            printf("%s = %.3f +- %.3f, ", gaiaprop_axis_name(options, axis, NULL),
                   values[star][axis].mean, values[star][axis].error);
        printf("flags:");
        for (int bit = 0; bit < 64; bit++)
            if (flags[star] >> bit & 1)
                printf(" %s", gaiaprop_flag_name(bit, NULL));
        printf("\n");
    }
    gaiaprop_options_free(options);
    return 0;
}
