#include "astro/prior.h"

#include "astro/frame.h"
#include "astro/healpix.h"
#include "base/array.h"
#include "base/list.h"

#include <gsl/gsl_sf_gamma.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* (r/L)^α has a gamma distribution, of this shape. */
static double gamma_shape(const struct prior_shape *shape)
{
    return (shape->beta + 1) / shape->alpha;
}

/* Choi's series (1994, Proc. AMS 121, 245), which is good to 1e-8 from a = 8 on. Newton's method
 * refines it below that. */
static double gamma_median(double a)
{
    double b = 1 / a;
    double x = a - 1.0 / 3 + b * (8.0 / 405 + b * (184.0 / 25515 + b * (2248.0 / 3444525)));
    for (double step = 1; a < 8 && fabs(step) > 1e-4 * x; x -= step)
        step = (gsl_sf_gamma_inc_P(a, x) - 0.5) * exp(gsl_sf_lngamma(a) + x - (a - 1) * log(x));
    return x;
}

/* A smooth fit to the table of Bailer-Jones et al. 2021, AJ 161, 147. With s = |sin b| and
 * t = (1 + cos l)/2, rows are the products of {1, exp(−s/0.4), exp(−s/0.08)} and {1, t, t⁶}.
 * Columns add up to the logarithms of the prior's median in pc, of α and of β. */
static const double galaxy_fit[9][3] = {
    {6.438, -1.985, 2.131},   {0.241, -0.044, -0.217}, {0.136, -0.107, -0.164},
    {1.886, 2.643, -1.830},   {0.518, -0.944, 0.861},  {1.107, 4.241, -4.546},
    {-0.045, -0.474, -0.407}, {-0.671, 1.892, 0.016},  {-1.842, -6.991, 7.941},
};

static struct prior_shape galaxy_toward(const struct prior *prior, const double direction[3])
{
    (void)prior;
    double galactic[3];
    rotate(&galactic_rotation, direction, galactic);
    double cos_b = sqrt(galactic[0] * galactic[0] + galactic[1] * galactic[1]);
    double t = cos_b > 0 ? (1 + galactic[0] / cos_b) / 2 : 1, t3 = t * t * t;
    double thick = exp(-fabs(galactic[2]) / 0.4), thick2 = thick * thick;
    double by_latitude[3] = {1, thick, thick2 * thick2 * thick}, by_longitude[3] = {1, t, t3 * t3};

    double logs[3] = {0};
    for (int term = 0; term < 9; term++)
        for (int i = 0; i < 3; i++)
            logs[i] += by_latitude[term / 3] * by_longitude[term % 3] * galaxy_fit[term][i];
    struct prior_shape shape = {.alpha = exp(logs[1]), .beta = exp(logs[2])};
    shape.log_length = logs[0] - log(gamma_median(gamma_shape(&shape))) / shape.alpha;
    return shape;
}

static struct prior_shape same_everywhere(const struct prior *prior, const double direction[3])
{
    (void)direction;
    return prior->shape;
}

static struct prior_shape table_toward(const struct prior *prior, const double direction[3])
{
    return prior->table->of[healpix_nested(5, direction)];
}

bool prior_shape_make(double length_pc, double alpha, double beta, struct prior_shape *shape,
                      struct error *error)
{
    if (!(length_pc > 0))
        return usage_failure(error, "L is a length in pc, and must be above 0");
    if (!(alpha >= 0.05 && alpha <= 20))
        return usage_failure(error, "ALPHA must be from 0.05 to 20, and is %g", alpha);
    if (!(beta > -1 && beta <= 100))
        return usage_failure(error, "BETA must be above -1 and at most 100, and is %g", beta);
    *shape = (struct prior_shape){log(length_pc), alpha, beta};
    /* The peak of the density in ln r. */
    double peak_pc = exp(shape->log_length + log(gamma_shape(shape)) / alpha);
    if (!(peak_pc >= 10 && peak_pc <= 1e10))
        return usage_failure(error,
                             "this prior puts stars at about %.3g pc, outside 10 to 1e10 pc; "
                             "note that L is in pc, not kpc",
                             peak_pc);
    return true;
}

static const struct prior_kind {
    const char *word;
    size_t number_count;
    struct prior_shape (*toward)(const struct prior *prior, const double direction[3]);
} prior_kinds[] = {
    {"none", 0, NULL},
    {"galaxy", 0, galaxy_toward},
    {"edsd:", 1, same_everywhere},
    {"ggd:", 3, same_everywhere},
    {"table:", 0, table_toward},
};

const char *const prior_words[] = {"none", "galaxy", "edsd:", "ggd:", "table:", NULL};

bool prior_parse(const char *text, prior_table_source *find_table, void *context,
                 struct prior *prior, struct error *error)
{
    for (const struct prior_kind *kind = prior_kinds; kind < prior_kinds + COUNT_OF(prior_kinds);
         kind++) {
        size_t length = strlen(kind->word);
        if (strncasecmp(text, kind->word, length) != 0)
            continue;
        const char *rest = text + length;
        double number[3] = {0, 1, 2}; /* edsd's α and β */
        if ((kind->word[length - 1] == ':') != (*rest != '\0') ||
            (kind->number_count && list_parse_numbers(rest, ',', number, 3) != kind->number_count))
            break;
        prior->toward = kind->toward;
        snprintf(prior->text, sizeof prior->text, "%s", text);
        if (kind->toward == table_toward)
            return (prior->table = find_table(context, rest, error));
        return !kind->number_count ||
               prior_shape_make(number[0], number[1], number[2], &prior->shape, error);
    }
    return usage_failure(error,
                         "'%s' is not a prior; choose none, galaxy, edsd:L, ggd:L,ALPHA,BETA or "
                         "table:FILE, with L in pc, as in edsd:1350",
                         text);
}

double prior_density(const struct prior_shape *shape, double distance_pc)
{
    double x = log(distance_pc) - shape->log_length;
    return shape->alpha / distance_pc *
           exp((shape->beta + 1) * x - exp(shape->alpha * x) - gsl_sf_lngamma(gamma_shape(shape)));
}

/* ψ′(a)/α². Two steps of the trigamma's recurrence bring its series to within 1e-4. */
double prior_log_variance(const struct prior_shape *shape)
{
    double a = gamma_shape(shape), b = 1 / (a + 2);
    double trigamma =
        1 / (a * a) + 1 / ((a + 1) * (a + 1)) + b * (1 + b * (0.5 + b * (1.0 / 6 - b * b / 30)));
    return trigamma / (shape->alpha * shape->alpha);
}
