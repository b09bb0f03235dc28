#include "axes/galaxy.h"

#include "base/list.h"

#define AGE_OF_UNIVERSE_MYR 13800

bool galaxy_parse_sun(const char *text, struct galaxy *galaxy, struct error *error)
{
    double part[5];
    if (list_parse_numbers(text, ',', part, 5) != 5 || !(fabs(part[1]) < part[0]))
        return usage_failure(error, "'%s' is not R0,Z,VX,VY,VZ in pc and km/s, with |Z| < R0",
                             text);
    if (part[0] < 100)
        return usage_failure(error, "R0 is in pc, so %g is too near; is it in kpc?", part[0]);
    galaxy->sun = (struct sun){part[0], part[1], {part[2], part[3], part[4]}};
    return true;
}

bool galaxy_parse_lsr(const char *text, struct galaxy *galaxy, struct error *error)
{
    double part[3];
    if (list_parse_numbers(text, ',', part, 3) != 3)
        return usage_failure(error, "'%s' is not U,V,W in km/s, as in " LSR_DEFAULT, text);
    if (sqrt(dot3(part, part)) > 100)
        return usage_failure(error,
                             "'%s' is too fast; give the Sun's motion relative to the local "
                             "standard of rest in km/s, without the Galaxy's rotation",
                             text);
    for (int i = 0; i < 3; i++)
        galaxy->lsr_kms[i] = part[i];
    return true;
}

bool galaxy_parse_potential(const char *text, struct galaxy *galaxy, struct error *error)
{
    int index = list_find(potential_names, text);
    if (index < 0)
        return usage_failure(error, "there is no potential '%s'; choose mw2022 or mw2014", text);
    galaxy->potential = potential_at(index);
    return true;
}

bool galaxy_parse_orbit_time(const char *text, struct galaxy *galaxy, struct error *error)
{
    double myr;
    if (list_parse_numbers(text, ',', &myr, 1) != 1 || fabs(myr) < 1e-3 ||
        fabs(myr) > AGE_OF_UNIVERSE_MYR)
        return usage_failure(error,
                             "'%s' is not a time in Myr from 0.001 to %d, the age of the Universe; "
                             "a negative time is the past",
                             text, AGE_OF_UNIVERSE_MYR);
    galaxy->orbit_time_myr = myr;
    return true;
}

struct galaxy galaxy_default(void)
{
    struct galaxy galaxy = {.potential = potential_at(0)};
    struct error none;
    galaxy_parse_sun(SUN_DEFAULT, &galaxy, &none);
    galaxy_parse_lsr(LSR_DEFAULT, &galaxy, &none);
    galaxy_parse_orbit_time(ORBIT_TIME_DEFAULT, &galaxy, &none);
    return galaxy;
}
