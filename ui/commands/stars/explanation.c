#include "ui/commands/stars/explanation.h"

#include "astro/units.h"
#include "estimate/estimate.h"
#include "propagate/analytic.h"
#include "study/star/advice.h"
#include "ui/output/grid.h"
#include "ui/output/prose.h"

#include <stdio.h>

static const char *const short_names[INPUT_COUNT] = {"ra",   "dec",   "parallax",
                                                     "pmra", "pmdec", "rv"};

static bool is_measured(const struct star *star, int input)
{
    return !(input == INPUT_RV && star->flags & FLAG_NO_RADIAL_VELOCITY) &&
           !((input == INPUT_PMRA || input == INPUT_PMDEC) && star->flags & FLAG_NO_PROPER_MOTION);
}

static void add_entry(struct grid *shown, const char *format, double value)
{
    if (format)
        grid_printf(shown, format, value + 0.0);
    else
        grid_text(shown, "");
}

static void display_matrix(const struct star *star, const char *corner, const double *matrix,
                           const char *format, struct text *out)
{
    struct grid shown = {0};
    grid_column(&shown, corner, true);
    for (int j = 0; j < INPUT_COUNT; j++)
        if (is_measured(star, j))
            grid_column(&shown, short_names[j], false);
    for (int i = 0; i < INPUT_COUNT; i++) {
        if (!is_measured(star, i))
            continue;
        grid_printf(&shown, "  %s", short_names[i]);
        for (int j = 0; j < INPUT_COUNT; j++)
            if (is_measured(star, j))
                add_entry(&shown, j > i ? NULL : format, matrix[i * INPUT_COUNT + j]);
    }
    grid_print(&shown, out);
}

static double mean_at(const struct explanation *explanation, int step)
{
    return explanation->estimates[step].mean[explanation->place];
}

static double sigma_at(const struct explanation *explanation, int step)
{
    return estimate_sigma(&explanation->estimates[step], explanation->place);
}

static void display_outcome(const struct explanation *explanation, int step, struct text *out)
{
    text_printf(
        out, "  %s: %s = %.10g +- %.7g%s%s%s\n", method_name(explanation->methods.items[step]).text,
        explanation->axis->name, mean_at(explanation, step), sigma_at(explanation, step),
        *explanation->axis->unit ? " " : "", explanation->axis->unit,
        explanation->estimates[step].flags & FLAG_IGNORES_PRIOR ? " (ignores the prior)" : "");
}

static void step_covariance(const struct star *star, struct text *out)
{
    struct grid shown = {0};
    prose_paragraph(out, "\n1. The inputs b and their covariance C\n\nThe values, after any bias "
                         "correction, and their errors s:\n");
    grid_columns(&shown, "<,b,s,<");
    for (int i = 0; i < INPUT_COUNT; i++) {
        if (!is_measured(star, i))
            continue;
        grid_printf(&shown, "  %s", short_names[i]);
        grid_printf(&shown, "%.9g", star->value[i]);
        grid_printf(&shown, "%.6g", star->error[i]);
        grid_text(&shown, i <= INPUT_DEC ? "deg; s in mas, on the sky" : input_error_units[i]);
    }
    grid_print(&shown, out);

    double covariance[INPUT_COUNT][INPUT_COUNT];
    star_covariance(star, covariance);
    text_append(out, "\nWith the correlations rho, C_ij = rho_ij s_i s_j:\n\n");
    display_matrix(star, "  rho", (const double *)star->correlation, "%7.4f", out);
    text_append(out, "\n");
    display_matrix(star, "  C", (const double *)covariance, "%.4g", out);
}

/* A component of the position or the velocity, in the axis's own frame. */
static void display_component(const struct explanation *explanation, struct text *out)
{
    const struct axis *axis = explanation->axis;
    const struct frame *frame = &explanation->recipe->bases[axis->family->basis];
    const double *b = explanation->star->value;
    struct rotation rotation = frame_from_triad(frame, explanation->star);
    const double *part = rotation.row[axis->column % 3], sun = frame->origin[axis->column];
    prose_paragraph(out,
                    "In the direction of %s, the unit vectors toward the star, to its east and to "
                    "its north have the components o = %.6f, e = %.6f and n = %.6f.\n",
                    axis->name, part[OUTWARD], part[EAST], part[NORTH]);
    if (axis->column < OUTPUT_VX)
        text_printf(out, "  %s = o 1000/parallax%s\n    = %.6f * 1000/%.9g", axis->name,
                    sun != 0 ? " + the Sun's" : "", part[OUTWARD], b[INPUT_PARALLAX]);
    else
        text_printf(out,
                    "  %s = o rv + %.6f (e pmra + n pmdec)/parallax%s\n"
                    "     = %.7g + %.6f (%.7g %+.7g)/%.7g",
                    axis->name, AU_PER_YEAR_KMS, sun != 0 ? " + the Sun's" : "",
                    part[OUTWARD] * b[INPUT_RV], AU_PER_YEAR_KMS, part[EAST] * b[INPUT_PMRA],
                    part[NORTH] * b[INPUT_PMDEC], b[INPUT_PARALLAX]);
    text_printf(out, sun != 0 ? " %+.7g\n" : "\n", sun);
}

static void display_formula(const struct explanation *explanation, struct text *out)
{
    const struct axis *axis = explanation->axis;
    const struct star *star = explanation->star;
    double parallax = star->value[INPUT_PARALLAX];
    if (!axis_is_cartesian(axis))
        prose_paragraph(out,
                        "%s: %s. F turns the inputs into a position and a velocity, and those into "
                        "%s. Its derivatives are taken by central differences.\n",
                        axis->name, axis->description, axis->name);
    else if (axis->column == OUTPUT_R)
        text_printf(out, "  r = 1000/parallax\n    = 1000/%.9g\n", parallax);
    else if (axis->column == OUTPUT_VT)
        text_printf(out, "  vt = %.6f sqrt(pmra^2 + pmdec^2)/parallax\n     = %.6f * %.9g/%.9g\n",
                    AU_PER_YEAR_KMS, AU_PER_YEAR_KMS, star_proper_motion(star), parallax);
    else
        display_component(explanation, out);
}

static void step_jacobian(const struct explanation *explanation, struct text *out)
{
    text_append(out, "\n2. The function F and its Jacobian J\n\n");
    display_formula(explanation, out);
    text_printf(out, "  F(b) = %.10g %s\n", mean_at(explanation, STEP_LINEAR),
                explanation->axis->unit);
    prose_paragraph(out,
                    "\nJ_i = dF/db_i is how far %s moves for a unit step in input i, and "
                    "J_i s_i how far for a step of one error:\n",
                    explanation->axis->name);

    struct grid shown = {0};
    grid_columns(&shown, "<,J,J s,(J s)^2");
    for (int i = 0; i < INPUT_COUNT; i++) {
        double slope = explanation->slopes.jacobian[i] + 0.0;
        if (!is_measured(explanation->star, i))
            continue;
        grid_printf(&shown, "  %s", short_names[i]);
        grid_printf(&shown, "%.6g", slope);
        grid_printf(&shown, "%.6g", slope * explanation->star->error[i] + 0.0);
        grid_printf(&shown, "%.6g", explanation->budget.variance[explanation->place][i]);
    }
    grid_print(&shown, out);
}

static void step_linear(const struct explanation *explanation, struct text *out)
{
    double shared = explanation->budget.variance[explanation->place][BUDGET_CORRELATIONS];
    double total = explanation->budget.total[explanation->place];
    prose_paragraph(out, "\n3. Linear propagation\n\nIf F were a straight line, the mean would be "
                         "F(b), and the variance\n");
    text_printf(out,
                "  J C J^T = sum of (J_i s_i)^2 + sum over i != j of J_i C_ij J_j\n"
                "          = %.7g %c %.7g = %.7g\n",
                total - shared, shared < 0 ? '-' : '+', fabs(shared), total);
    display_outcome(explanation, STEP_LINEAR, out);
}

static void describe_curvature(double f, struct text *out)
{
    struct text words = {0};
    text_printf(&words,
                "F curves. Here f = parallax_error/parallax = %.4g. A parallax one error low ", f);
    if (f < 1)
        text_printf(&words, "puts the star %.3g%% farther", 100 * f / (1 - f));
    else
        text_append(&words, "gives no distance at all");
    text_printf(&words, ", but one error high puts it only %.3g%% nearer. ", 100 * f / (1 + f));
    if (f < FRACTION_LIMIT)
        text_printf(&words,
                    "So distances scattered around the measured parallax average more than "
                    "1000/parallax, by about f^2 = %.3g%%. That does not make their mean nearer to "
                    "the true distance.",
                    100 * f * f);
    else
        text_append(&words, "At this f the distances have no usable mean, and the expansion below "
                            "does not hold.");
    prose_paragraph(out, "%s H_ij = d2F/db_i db_j holds the curvature:\n", text_string(&words));
    text_free(&words);
}

static void step_second_order(const struct explanation *explanation, struct text *out)
{
    const struct star *star = explanation->star;
    const double(*hessian)[INPUT_COUNT] = explanation->slopes.hessian;
    text_append(out, "\n4. The Hessian H, and why the mean moves\n\n");
    describe_curvature(star_fraction(star), out);
    display_matrix(star, "  H", (const double *)hessian, "%.4g", out);

    double sigma = star->error[INPUT_PARALLAX];
    text_printf(out,
                "\n  added to the mean:      tr(H C)/2     = %.7g\n"
                "    from the parallax:    H s^2/2       = %.7g\n"
                "  added to the variance:  tr(H C H C)/2 = %.7g\n",
                mean_at(explanation, STEP_SECOND) - mean_at(explanation, STEP_LINEAR),
                hessian[INPUT_PARALLAX][INPUT_PARALLAX] * sigma * sigma / 2 + 0.0,
                estimate_variance(&explanation->estimates[STEP_SECOND], explanation->place) -
                    estimate_variance(&explanation->estimates[STEP_LINEAR], explanation->place));
    display_outcome(explanation, STEP_SECOND, out);
}

static void step_posterior(const struct explanation *explanation, int number, struct text *out)
{
    const struct star *star = explanation->star;
    double at[QUANTILE_COUNT];
    estimate_distance_quantiles(star, (double[])QUANTILE_LEVELS, QUANTILE_COUNT, at);
    prose_paragraph(
        out,
        "\n%d. The prior, and the distance's posterior\n\nThe prior %s says where stars "
        "lie in this direction. Multiplied by the likelihood of the measured parallax, "
        "it gives the probability of each distance r, in pc:\n",
        number, explanation->prior);
    text_printf(out,
                "  prior      = r^beta exp(-(r/L)^alpha)\n"
                "               with L = %.6g pc, alpha = %.6g, beta = %.6g\n"
                "  likelihood = exp(-(parallax - 1000/r)^2 / (2 s^2))\n"
                "  posterior:   mean %.7g pc, error %.7g pc\n"
                "               16%%, 50%% and 84%% points: %.6g, %.6g and %.6g pc\n",
                exp(star->prior.log_length), star->prior.alpha, star->prior.beta,
                star->posterior_mean_pc, sqrt(star->posterior_variance_pc2), at[0], at[1], at[2]);
}

static void step_sampling(const struct explanation *explanation, int number, struct text *out)
{
    const struct star *star = explanation->star;
    int64_t count = explanation->methods.items[STEP_SAMPLED].samples;
    prose_paragraph(out,
                    "\n%d. What sampling does\n\nMonte Carlo expands nothing. It draws %s. It puts "
                    "each through F, and takes the mean and scatter. Its price is noise. For "
                    "N = %s:\n",
                    number,
                    star_has_prior(star)
                        ? "N distances from the posterior, and for each one the other inputs, "
                          "given that the true parallax is 1000/r"
                        : "N sets of inputs b + L z, where L L^T = C and z are six standard normal "
                          "numbers, and draws again where the parallax is not positive",
                    number_grouped(count).text);
    if (star->flags & FLAG_LARGE_FRACTION)
        prose_paragraph(out,
                        "  At this f, a few draws near zero parallax decide the mean and the "
                        "error, and more draws do not help. %s",
                        remedy_for_poor_parallax(star));
    else
        text_printf(out,
                    "  noise of the mean:   error/sqrt(N) = %.3g %s\n"
                    "  noise of the error:  1/sqrt(2N) = %.3g%%, or more for long tails\n",
                    sigma_at(explanation, STEP_SAMPLED) / sqrt((double)count),
                    explanation->axis->unit, 100 / sqrt(2 * (double)count));
    display_outcome(explanation, STEP_SAMPLED, out);
    if (explanation->estimates[STEP_SAMPLED].flags & FLAG_DOMINATED)
        text_append(out, "  One draw near zero parallax dominates this run: do not trust it.\n");
}

static void display_series(const struct explanation *explanation, struct text *out)
{
    double f = star_fraction(explanation->star);
    prose_paragraph(out, "So only 1/u needs averaging, where u is the parallax over its measured "
                         "value, and every order of that can be summed:\n");
    if (explanation->estimates[STEP_CLOSED].flags & FLAG_OUT_OF_RANGE) {
        prose_paragraph(out,
                        "  But above f = %g the sum means nothing, and closed gives no result.",
                        CLOSED_FRACTION_LIMIT);
        return;
    }
    struct inverse_moments inverse = inverse_moments_at(f);
    text_printf(out,
                "  mean of 1/u      = 1 + f^2 + 3 f^4 + 15 f^6 + ... = 1 + %.7g\n"
                "  variance of 1/u  = f^2 + 8 f^4 + 69 f^6 + ...     = %.7g\n",
                inverse.shift, inverse.spread * f * f);
    display_outcome(explanation, STEP_CLOSED, out);
    prose_paragraph(out, "\nlinear keeps the first term of each series. second adds f^2 to the "
                         "mean, but only 2 f^4 of the variance's 8 f^4, so its errors stay too "
                         "small.");
}

static void step_closed_form(const struct explanation *explanation, int number, struct text *out)
{
    const struct axis *axis = explanation->axis;
    text_printf(out, "\n%d. The closed form\n\n", number);
    if (!axis_is_cartesian(axis)) {
        prose_paragraph(out,
                        "It holds for the distance, the position and the velocity, but has no "
                        "formula for %s. derive takes that from draws.",
                        axis->name);
        return;
    }
    prose_paragraph(out, "For a given parallax, F is %s the other inputs.",
                    axis->column == OUTPUT_VT ? "expanded to second order in" : "linear in");
    if (!star_has_prior(explanation->star)) {
        display_series(explanation, out);
        return;
    }
    text_append(out, "So only the distance needs averaging, over its posterior:\n\n");
    display_outcome(explanation, STEP_CLOSED, out);
}

void explanation_display(const struct explanation *explanation, struct text *out)
{
    if (!isnan(explanation->sampled_vt))
        prose_paragraph(
            out,
            "\nThis star's proper motion is within five errors of zero, where no expansion of its "
            "length holds. The steps below show what the expansions would give. Elsewhere, the "
            "analytic methods give mc4's vt instead, %.7g +- %.7g km/s.",
            explanation->sampled_vt, explanation->sampled_vt_sigma);
    int number = 2;
    step_covariance(explanation->star, out);
    if (star_can_be_expanded(explanation->star)) {
        step_jacobian(explanation, out);
        step_linear(explanation, out);
        step_second_order(explanation, out);
        number = 5;
    } else {
        prose_paragraph(out,
                        "\nThe parallax is not positive, so linear and second, which expand "
                        "about 1/parallax, have no result. Below, F is the function that "
                        "takes the inputs to %s.",
                        explanation->axis->name);
    }
    if (star_has_prior(explanation->star))
        step_posterior(explanation, number++, out);
    step_sampling(explanation, number++, out);
    step_closed_form(explanation, number, out);
}
