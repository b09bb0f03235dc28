#include "ui/commands/stars/explanation.h"

#include "astro/units.h"
#include "propagate/analytic.h"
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

static void display_outcome(const struct explanation *explanation, int step, struct text *out)
{
    const struct moments *moments = &explanation->moments[step];
    enum output axis = explanation->axis;
    text_printf(out, "  %s: %s = %.10g +- %.7g %s\n",
                method_name(explanation->methods.items[step]).text, output_names[axis],
                moments->mean[axis], moments_error(moments, axis), output_units[axis]);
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

static void display_formula(const struct explanation *explanation, struct text *out)
{
    const struct star *star = explanation->star;
    const double *b = star->value;
    enum output axis = explanation->axis;
    if (axis == OUTPUT_R) {
        text_printf(out, "  r = 1000/parallax\n    = 1000/%.9g\n", b[INPUT_PARALLAX]);
        return;
    }
    if (axis == OUTPUT_VT) {
        text_printf(out, "  vt = %.6f sqrt(pmra^2 + pmdec^2)/parallax\n     = %.6f * %.9g/%.9g\n",
                    AU_PER_YEAR_KMS, AU_PER_YEAR_KMS, star_proper_motion(star), b[INPUT_PARALLAX]);
        return;
    }
    struct rotation rotation = frame_from_triad(explanation->frame, star);
    const double *part = rotation.row[axis % 3], sun = explanation->frame->origin[axis];
    prose_paragraph(out,
                    "Along %s, the unit vectors toward the star, to its east and to its north "
                    "have the parts o = %.6f, e = %.6f and n = %.6f.\n",
                    output_names[axis % 3], part[OUTWARD], part[EAST], part[NORTH]);
    if (axis < OUTPUT_VX)
        text_printf(out, "  %s = o 1000/parallax%s\n    = %.6f * 1000/%.9g", output_names[axis],
                    sun != 0 ? " + the Sun's" : "", part[OUTWARD], b[INPUT_PARALLAX]);
    else
        text_printf(out,
                    "  %s = o rv + %.6f (e pmra + n pmdec)/parallax%s\n"
                    "     = %.7g + %.6f (%.7g %+.7g)/%.7g",
                    output_names[axis], AU_PER_YEAR_KMS, sun != 0 ? " + the Sun's" : "",
                    part[OUTWARD] * b[INPUT_RV], AU_PER_YEAR_KMS, part[EAST] * b[INPUT_PMRA],
                    part[NORTH] * b[INPUT_PMDEC], b[INPUT_PARALLAX]);
    text_printf(out, sun != 0 ? " %+.7g\n" : "\n", sun);
}

static void step_jacobian(const struct explanation *explanation, struct text *out)
{
    enum output axis = explanation->axis;
    text_append(out, "\n2. The function F and its Jacobian J\n\n");
    display_formula(explanation, out);
    text_printf(out, "  F(b) = %.10g %s\n", explanation->moments[STEP_LINEAR].mean[axis],
                output_units[axis]);
    prose_paragraph(out,
                    "\nJ_i = dF/db_i is how far %s moves for a unit step in input i, and "
                    "J_i s_i how far for a step of one error:\n",
                    output_names[axis]);

    struct grid shown = {0};
    grid_columns(&shown, "<,J,J s,(J s)^2");
    for (int i = 0; i < INPUT_COUNT; i++) {
        double slope = explanation->budget.jacobian[axis][i] + 0.0;
        if (!is_measured(explanation->star, i))
            continue;
        grid_printf(&shown, "  %s", short_names[i]);
        grid_printf(&shown, "%.6g", slope);
        grid_printf(&shown, "%.6g", slope * explanation->star->error[i] + 0.0);
        grid_printf(&shown, "%.6g", explanation->budget.variance[axis][i]);
    }
    grid_print(&shown, out);
}

static void step_linear(const struct explanation *explanation, struct text *out)
{
    enum output axis = explanation->axis;
    double shared = explanation->budget.variance[axis][BUDGET_CORRELATIONS];
    prose_paragraph(out, "\n3. Linear propagation\n\nIf F were a straight line, the mean would be "
                         "F(b), and the variance\n");
    text_printf(out,
                "  J C J^T = sum of (J_i s_i)^2 + sum over i != j of J_i C_ij J_j\n"
                "          = %.7g %c %.7g = %.7g\n",
                explanation->budget.total[axis] - shared, shared < 0 ? '-' : '+', fabs(shared),
                explanation->budget.total[axis]);
    display_outcome(explanation, STEP_LINEAR, out);
}

static struct number_text farther_by(double fraction)
{
    struct number_text words;
    snprintf(words.text, sizeof words.text, fraction < 1 ? "%.3g%% farther" : "beyond any distance",
             100 * fraction / (1 - fraction));
    return words;
}

static void step_second_order(const struct explanation *explanation, struct text *out)
{
    enum output axis = explanation->axis;
    const struct moments *linear = &explanation->moments[STEP_LINEAR];
    const struct moments *second = &explanation->moments[STEP_SECOND];
    double hessian[INPUT_COUNT][INPUT_COUNT], f = star_fraction(explanation->star);
    hessian_in_frame(explanation->star, explanation->frame, axis, hessian);
    prose_paragraph(out,
                    "\n4. The Hessian H, and why the mean moves outward\n\n"
                    "F curves. Here f = parallax_error/parallax = %.4g. A parallax one error low "
                    "puts the star %s, but one error high puts it only %.3g%% nearer. So the mean "
                    "distance exceeds 1000/parallax, by about f^2 = %.3g%%. H_ij = d2F/db_i db_j "
                    "holds the curvature:\n",
                    f, farther_by(f).text, 100 * f / (1 + f), 100 * f * f);
    display_matrix(explanation->star, "  H", (const double *)hessian, "%.4g", out);

    double error = explanation->star->error[INPUT_PARALLAX];
    text_printf(out,
                "\n  added to the mean:      tr(H C)/2     = %.7g\n"
                "    of which parallax's:  H s^2/2       = %.7g\n"
                "  added to the variance:  tr(H C H C)/2 = %.7g\n",
                second->mean[axis] - linear->mean[axis],
                hessian[INPUT_PARALLAX][INPUT_PARALLAX] * error * error / 2 + 0.0,
                moments_variance(second, axis) - moments_variance(linear, axis));
    display_outcome(explanation, STEP_SECOND, out);
}

static void step_sampling(const struct explanation *explanation, struct text *out)
{
    const struct moments *sampled = &explanation->moments[STEP_SAMPLED];
    double count = (double)explanation->methods.items[STEP_SAMPLED].samples;
    prose_paragraph(out,
                    "\n5. What sampling does\n\n"
                    "Monte Carlo expands nothing. It draws N sets of inputs b + L z, where "
                    "L L^T = C and z are six standard normal numbers, and draws again where the "
                    "parallax is not positive. It puts each through F, and takes the mean and "
                    "scatter. Its price is noise. For N = %s:\n",
                    number_grouped((int64_t)count).text);
    text_printf(out,
                "  noise of the mean:   error/sqrt(N) = %.3g %s\n"
                "  noise of the error:  at least 1/sqrt(2N) = %.3g%%\n",
                moments_error(sampled, explanation->axis) / sqrt(count),
                output_units[explanation->axis], 100 / sqrt(2 * count));
    display_outcome(explanation, STEP_SAMPLED, out);
    if (sampled->flags & FLAG_DOMINATED)
        text_append(out, "  One draw near zero parallax dominates this error: do not trust it.\n");
}

static void step_closed_form(const struct explanation *explanation, struct text *out)
{
    double f = star_fraction(explanation->star);
    prose_paragraph(out, "\n6. The closed form\n\nFor a given parallax, F is linear in the other "
                         "inputs. So only 1/u needs averaging, where u is the parallax over its "
                         "measured value, and every order of that can be summed:\n");
    if (explanation->moments[STEP_CLOSED].flags & FLAG_OUT_OF_RANGE) {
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

void explanation_display(const struct explanation *explanation, struct text *out)
{
    const struct moments *mended = &explanation->mended;
    if (explanation->axis == OUTPUT_VT && mended->flags & FLAG_VT_FROM_MC4)
        prose_paragraph(
            out,
            "\nThis star's proper motion is within five errors of zero, where no expansion of its "
            "length holds. Steps 3, 4 and 6 show what the expansions would give; elsewhere the "
            "analytic methods give mc4's vt instead, %.7g +- %.7g km/s.",
            mended->mean[OUTPUT_VT], moments_error(mended, OUTPUT_VT));
    step_covariance(explanation->star, out);
    step_jacobian(explanation, out);
    step_linear(explanation, out);
    step_second_order(explanation, out);
    step_sampling(explanation, out);
    step_closed_form(explanation, out);
}
