/* With x = ln r, w = 1000/r and E = (r/L)^α, the logarithm of the density in x is
 *
 *     h(x) = (β + 1) x − E − (w − ϖ)²/2σ².
 *
 * It is concave wherever w ≥ ϖ/2. Beyond that the likelihood levels off, and the prior can raise
 * a second mode. */
#include "astro/posterior.h"

#include "astro/units.h"

/* The walk ends where the density has fallen by this many e-folds for good. */
#define NEGLIGIBLE 30.0

struct problem {
    double alpha, power;        /* α and β + 1 */
    double parallax, precision; /* ϖ and 1/σ² */
    double log_length;
};

struct point {
    double x, w, e;
};

static struct point point_at(const struct problem *p, double x)
{
    return (struct point){x, PARSEC_MAS * exp(-x), exp(p->alpha * (x - p->log_length))};
}

/* h′ */
static double slope_at(const struct problem *p, const struct point *at)
{
    return p->power - p->alpha * at->e + at->w * (at->w - p->parallax) * p->precision;
}

/* −h″ where h is sharply concave, and a positive stand-in elsewhere. */
static double curvature_at(const struct problem *p, const struct point *at)
{
    double lever = at->w > p->parallax ? 2 * at->w - p->parallax : at->w;
    return p->alpha * p->alpha * at->e + at->w * lever * p->precision;
}

/* The nearer mode, if there are two: Newton's method within a bracket. */
static struct point find_mode(const struct problem *p)
{
    double prior_mode = p->log_length + log(p->power / p->alpha) / p->alpha;
    double low = prior_mode, high = prior_mode + 100, x = prior_mode;
    if (p->parallax > 0) {
        x = log(PARSEC_MAS / p->parallax);
        low = fmin(x, prior_mode);
        high = fmax(x, prior_mode);
        if (p->parallax * p->parallax * p->precision < 4 * p->power)
            x = low;
        else if (high > x + M_LN2) /* the slope at w = ϖ/2 is negative */
            high = x + M_LN2;
    }
    double last_move = INFINITY;
    for (int round = 0;; round++) {
        struct point at = point_at(p, x);
        double slope = slope_at(p, &at), curvature = curvature_at(p, &at);
        if ((slope * slope < 0.01 * curvature && isfinite(curvature)) || round == 200)
            return at;
        *(slope > 0 ? &low : &high) = x;
        double next = x + slope / curvature;
        if (!(next > low && next < high && fabs(next - x) < 0.7 * last_move))
            next = (low + high) / 2;
        last_move = fabs(next - x);
        x = next;
    }
}

/* Nodes outward from the mode, in one direction. Logarithms are relative to the mode's. */
struct walk {
    const struct problem *problem;
    struct point mode;
    double highest;        /* of the logarithms so far */
    double far_prior_peak; /* the most that r² times the prior reaches */
};

/* Whether nothing beyond this node matters, even when weighted by r². */
static bool is_far_end(const struct walk *walk, const struct point *at, double log_density,
                       double log_likelihood)
{
    const struct problem *p = walk->problem;
    double floor = walk->highest - NEGLIGIBLE;
    return log_density + 2 * (at->x - walk->mode.x) < floor &&
           (p->parallax <= 0 || p->alpha * at->e >= p->power + 2 ||
            (at->w <= p->parallax && log_likelihood + walk->far_prior_peak < floor));
}

/* Returns how many nodes it wrote, the mode excluded, or −1 if there is no room. */
static int walk_from_mode(struct walk *walk, double step, int room, double *distances, double *logs)
{
    const struct problem *p = walk->problem;
    const struct point *mode = &walk->mode;
    /* Growth is carried as a difference from 1, which keeps a narrow posterior's precision. */
    double w_growth = expm1(-step), e_growth = expm1(p->alpha * step), dw = 0, de = 0;
    struct point at = *mode;
    for (int n = 0; n < room; n++) {
        double w_change = at.w * w_growth, t = (n + 1) * step;
        dw += w_change;
        de += at.e * e_growth;
        at = (struct point){mode->x + t, at.w + w_change, mode->e + de};
        double likelihood = -dw * (dw / 2 + (mode->w - p->parallax)) * p->precision;
        logs[n] = p->power * t - de + likelihood;
        distances[n] = PARSEC_MAS / at.w;
        if (logs[n] > walk->highest)
            walk->highest = logs[n];
        if (step > 0 ? is_far_end(walk, &at, logs[n], likelihood)
                     : logs[n] < walk->highest - NEGLIGIBLE && 2 * at.w >= p->parallax)
            return n + 1;
    }
    return -1;
}

static void reverse(double *values, int count)
{
    for (int i = 0, j = count - 1; i < j; i++, j--) {
        double first = values[i];
        values[i] = values[j];
        values[j] = first;
    }
}

/* Leaves the weights unnormalised. False if the nodes do not fit. */
static bool lay_nodes(struct walk walk, double step, struct posterior *posterior)
{
    double *distance = posterior->distance_pc, *weight = posterior->weight;
    int near = walk_from_mode(&walk, -step, POSTERIOR_NODES_MOST - 1, distance, weight);
    if (near < 0)
        return false;
    reverse(distance, near);
    reverse(weight, near);
    distance[near] = PARSEC_MAS / walk.mode.w;
    weight[near++] = 0;
    int far =
        walk_from_mode(&walk, step, POSTERIOR_NODES_MOST - near, distance + near, weight + near);
    if (far < 0)
        return false;
    posterior->count = near + far;
    posterior->step = step;
    for (int i = 0; i < posterior->count; i++)
        weight[i] = exp(fmax(weight[i] - walk.highest, -600));
    return true;
}

/* Normalises the weights. Returns how far the even and the odd nodes disagree, which is the error
 * at twice the step; that at this step is about its square. */
static double find_moments(struct posterior *posterior)
{
    double *weight = posterior->weight, mass[2] = {0}, spread[2] = {0}, mean = 0, mean_place = 0;
    for (int i = 0; i < posterior->count; i++) {
        mass[i % 2] += weight[i];
        mean += weight[i] * posterior->distance_pc[i];
        mean_place += weight[i] * i;
    }
    double share = 1 / (mass[0] + mass[1]), place_spread = 0;
    mean *= share;
    mean_place *= share;
    for (int i = 0; i < posterior->count; i++) {
        double offset = posterior->distance_pc[i] - mean;
        weight[i] *= share;
        spread[i % 2] += weight[i] * offset * offset;
        place_spread += weight[i] * (i - mean_place) * (i - mean_place);
    }
    posterior->mean_pc = mean;
    posterior->variance_pc2 = spread[0] + spread[1];
    posterior->log_variance = place_spread * posterior->step * posterior->step;
    return fmax(fabs(mass[0] - mass[1]) * share,
                fabs(spread[0] - spread[1]) / posterior->variance_pc2);
}

/* Across such a cell the density is closer to an exponential than to a polynomial. */
static bool is_steep(double first, double second)
{
    return first > 4 * second || second > 4 * first;
}

/* Each cell's probability, from the polynomial through the six nodes around it. */
static void accumulate(struct posterior *posterior)
{
    const double *w = posterior->weight;
    double *below = posterior->below;
    int count = posterior->count;
    below[0] = 0;
    for (int i = 0; i + 1 < count; i++) {
        double cell = (w[i] + w[i + 1]) / 2;
        if (i >= 2 && i + 3 < count && !is_steep(w[i - 1], w[i]) && !is_steep(w[i + 1], w[i + 2]))
            cell = (802 * (w[i] + w[i + 1]) - 93 * (w[i - 1] + w[i + 2]) +
                    11 * (w[i - 2] + w[i + 3])) /
                   1440;
        else if (fabs(w[i + 1] - w[i]) > 1e-3 * w[i])
            cell = (w[i + 1] - w[i]) / log(w[i + 1] / w[i]);
        below[i + 1] = below[i] + cell;
    }
    double share = 1 / below[count - 1];
    for (int i = 0; i < count; i++)
        below[i] *= share;
}

void posterior_make(const struct prior_shape *prior, double parallax_mas, double sigma_mas,
                    enum posterior_use use, struct posterior *posterior)
{
    struct problem p = {prior->alpha, prior->beta + 1, parallax_mas, 1 / (sigma_mas * sigma_mas),
                        prior->log_length};
    struct walk walk = {.problem = &p, .mode = find_mode(&p)};
    double peak_e = (p.power + 2) / p.alpha;
    walk.far_prior_peak = peak_e * (log(peak_e / walk.mode.e) - 1) + walk.mode.e;

    /* The caps resolve the cut-offs at the two ends, which are sharper than a broad peak. */
    double step = fmin(0.6 / sqrt(curvature_at(&p, &walk.mode)), fmin(0.25, 0.4 / p.alpha));
    if (use == POSTERIOR_FOR_QUANTILES)
        step /= 3;
    while (!lay_nodes(walk, step, posterior))
        step *= 1.5;
    while (find_moments(posterior) > 1e-3 && 2 * posterior->count + 2 < POSTERIOR_NODES_MOST)
        lay_nodes(walk, step /= 2, posterior);
    if (use == POSTERIOR_FOR_QUANTILES)
        accumulate(posterior);
}

double posterior_quantile(const struct posterior *posterior, double share, double *log_density)
{
    int i = 0;
    for (int span = posterior->count - 1; span > 1; span -= span / 2)
        i += posterior->below[i + span / 2] <= share ? span / 2 : 0;
    double first = posterior->weight[i], second = posterior->weight[i + 1];
    double cell = posterior->below[i + 1] - posterior->below[i], rest = share - posterior->below[i];
    double t = cell > 0 ? fmin(fmax(rest / cell, 0), 1) : 0, density = first;
    if (is_steep(first, second) || cell < (first + second) / 4) {
        density = first + t * (second - first);
        t = first == second ? t : log(density / first) / log(second / first);
    } else {
        /* The cubic that has the right probability and density at both ends of the cell. */
        double c2 = 3 * cell - 2 * first - second, c3 = first + second - 2 * cell;
        for (int round = 0; round < 4; round++) {
            density = first + t * (2 * c2 + t * 3 * c3);
            t -= (t * (first + t * (c2 + t * c3)) - rest) / density;
        }
        t = fmin(fmax(t, 0), 1);
    }
    if (log_density)
        *log_density = density / posterior->step;
    return posterior->distance_pc[i] * exp(t * posterior->step);
}

double posterior_density(const struct posterior *posterior, double distance_pc)
{
    double place = log(distance_pc / posterior->distance_pc[0]) / posterior->step;
    if (!(place >= 0 && place < posterior->count - 1))
        return 0;
    /* A parabola through three logarithms, which is exact for a Gaussian. */
    int i = (int)fmin(fmax(round(place), 1), posterior->count - 2);
    const double *w = posterior->weight + i;
    double t = place - i, up = log(w[1] / w[0]), down = log(w[-1] / w[0]);
    return w[0] * exp(t * ((up - down) + t * (up + down)) / 2) / (posterior->step * distance_pc);
}
