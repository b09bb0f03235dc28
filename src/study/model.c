#include "study/model.h"

enum { ORBIT_DRAWS_MOST = 1000, ORBIT_REFERENCE_DRAWS = 10000 };

/* A larger mismatch visibly changes the orbits of disc stars. */
#define SUN_EXCESS_LIMIT_KMS 15

static void start_item(struct text *out)
{
    if (out->length)
        text_append(out, "; ");
}

static bool has_family(const struct axis_list *axes, const struct axis_family *family)
{
    for (size_t i = 0; i < axes->count; i++)
        if (axes->items[i]->family == family)
            return true;
    return false;
}

void model_describe(const struct study *study, const struct axis_list *axes, struct text *out)
{
    struct axis_needs needs = axis_list_needs(axes);
    const struct galaxy *galaxy = &study->galaxy;
    const struct sun *sun = &galaxy->sun;
    if (prior_is_set(&study->prior)) {
        start_item(out);
        text_printf(out, "prior %s", prior_name(&study->prior));
    }
    if (needs.frame) {
        start_item(out);
        text_printf(out, "%s frame", frame_names[study->frame.kind]);
    }
    if (needs.sun || (needs.frame && study->frame.kind == FRAME_GALACTOCENTRIC)) {
        start_item(out);
        text_printf(out, "Sun at R0 = %g pc, Z = %g pc, moving at (%g, %g, %g) km/s",
                    sun->distance_pc, sun->height_pc, sun->velocity_kms[0], sun->velocity_kms[1],
                    sun->velocity_kms[2]);
    }
    if (needs.lsr) {
        start_item(out);
        text_printf(out, "solar motion (%g, %g, %g) km/s", galaxy->lsr_kms[0], galaxy->lsr_kms[1],
                    galaxy->lsr_kms[2]);
    }
    if (needs.potential) {
        start_item(out);
        text_printf(out, "potential %s", galaxy->potential->name);
    }
    if (has_family(axes, &orbit_family))
        text_printf(out, ", over the %s %g Myr", galaxy->orbit_time_myr < 0 ? "past" : "next",
                    fabs(galaxy->orbit_time_myr));
    if (has_family(axes, &encounter_family)) /* which may lie in the past or the future */
        text_printf(out, ", closest approach within %g Myr of now", fabs(galaxy->orbit_time_myr));
}

void model_check(const struct galaxy *galaxy, const struct axis_list *axes, struct text *notes)
{
    if (!axis_list_needs(axes).potential)
        return;
    double excess = potential_sun_excess(galaxy->potential, &galaxy->sun, galaxy->lsr_kms[1]);
    if (fabs(excess) > SUN_EXCESS_LIMIT_KMS)
        text_printf(
            notes,
            "The Sun moves %.0f km/s too %s for the potential %s, so orbits will be biased. "
            "To match it, set sun to %g,%g,%g,%.1f,%g.\n",
            fabs(excess), excess > 0 ? "fast" : "slowly", galaxy->potential->name,
            galaxy->sun.distance_pc, galaxy->sun.height_pc, galaxy->sun.velocity_kms[0],
            galaxy->sun.velocity_kms[1] - excess, galaxy->sun.velocity_kms[2]);
}

void model_limit_methods(const struct axis_list *axes, struct method_list *methods,
                         struct method *reference)
{
    if (!axis_list_needs(axes).integrates)
        return;
    if (reference)
        *reference = method_monte_carlo(ORBIT_REFERENCE_DRAWS);
    if (methods)
        model_drop_methods_beyond(methods, ORBIT_DRAWS_MOST);
}

void model_drop_methods_beyond(struct method_list *methods, int64_t draws)
{
    size_t kept = 0;
    for (size_t m = 0; m < methods->count; m++)
        if (methods->items[m].samples <= draws)
            methods->items[kept++] = methods->items[m];
    methods->count = kept;
}
