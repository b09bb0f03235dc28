#include "table/read/units.h"

#include "base/array.h"
#include "base/list.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum dimension { NUMBER, ANGLE, TIME, LENGTH, MAGNITUDE, TEMPERATURE, DIMENSION_COUNT };

enum { HIGHEST_POWER = 30 };

/* Its size is a fraction, so that two spellings of one unit have a ratio of exactly 1. */
struct unit {
    long double above, below;
    int powers[DIMENSION_COUNT];
};

#define LONG_PI 3.14159265358979323846264338327950288L

/* Sizes are in µas, s, Å and mmag, which makes most of them whole. */
static const struct symbol {
    const char *spellings;
    enum dimension dimension;
    long double size;
} symbols[] = {
    {"deg degree degrees °", ANGLE, 3.6e9L},
    {"arcmin arcminute", ANGLE, 6e7L},
    {"arcsec arcsecond arcseconds", ANGLE, 1e6L},
    {"mas marcsec milliarcsec milliarcsecond milliarcseconds", ANGLE, 1e3L},
    {"uas µas μas uarcsec microarcsec microarcsecond", ANGLE, 1},
    {"rad radian radians", ANGLE, 6.48e11L / LONG_PI},
    {"mrad", ANGLE, 6.48e8L / LONG_PI},
    {"hourangle", ANGLE, 5.4e10L},
    {"s sec second", TIME, 1},
    {"h hr hour", TIME, 3600},
    {"d day", TIME, 86400},
    {"yr a year", TIME, 31557600},
    {"cy century", TIME, 3155760000},
    {"Angstrom AA", LENGTH, 1},
    {"nm", LENGTH, 10},
    {"um µm μm micron", LENGTH, 1e4L},
    {"cm", LENGTH, 1e8L},
    {"m", LENGTH, 1e10L},
    {"km", LENGTH, 1e13L},
    {"AU", LENGTH, 1.495978707e21L},
    {"mag magnitude", MAGNITUDE, 1000},
    {"mmag", MAGNITUDE, 1},
    {"K Kelvin", TEMPERATURE, 1},
    {"% percent", NUMBER, 0.01L},
};

/* Case tells Mm from mm, so only what cannot be mistaken may be in another case. */
static bool spells(const char *spelling, const char *word, size_t length)
{
    bool any_case = length > 2 || strncmp(spelling, "km", 2) == 0 ||
                    strncmp(spelling, "yr", 2) == 0 || strchr("sA", spelling[0]);
    return (any_case ? strncasecmp : strncmp)(spelling, word, length) == 0;
}

static const struct symbol *find_symbol(const char *word, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(symbols); i++)
        for (const char *at = symbols[i].spellings; *at; at += strspn(at, " ")) {
            size_t spelled = strcspn(at, " ");
            if (spelled == length && spells(at, word, length))
                return &symbols[i];
            at += spelled;
        }
    return NULL;
}

/* Reads **-1, ^-1, ^(-1), -1 and the like; 1 if there is none. */
static bool read_power(const char **at, long *power)
{
    static const char superscript[] = "⁻¹";
    if (strncmp(*at, superscript, strlen(superscript)) == 0) {
        *at += strlen(superscript);
        *power = -1;
        return true;
    }
    const char *start = *at + (strncmp(*at, "**", 2) == 0 ? 2 : **at == '^');
    bool bracketed = start != *at && (*start == '(' || *start == '{');
    start += bracketed;
    *power = 1;
    if (!isdigit((unsigned char)start[*start == '-' || *start == '+']))
        return start == *at;
    char *end;
    *power = strtol(start, &end, 10);
    *at = end + (bracketed && (*end == ')' || *end == '}'));
    return *power >= -HIGHEST_POWER && *power <= HIGHEST_POWER;
}

/* Reads a number or a symbol with its power, and multiplies it in or divides by it. */
static bool read_term(const char **at, bool divides, struct unit *unit)
{
    struct symbol term = {.dimension = NUMBER};
    if (isdigit((unsigned char)**at)) {
        char *end;
        term.size = strtold(*at, &end);
        *at = end;
    } else {
        size_t length = strcspn(*at, " '\".*/^+-0123456789[]()\xe2");
        const struct symbol *symbol = find_symbol(*at, length);
        if (!symbol)
            return false;
        term = *symbol;
        *at += length;
    }
    long power;
    if (!read_power(at, &power))
        return false;
    power = divides ? -power : power;
    *(power < 0 ? &unit->below : &unit->above) *= powl(term.size, labs(power));
    unit->powers[term.dimension] += term.dimension == NUMBER ? 0 : (int)power;
    return true;
}

static bool parse_unit(const char *text, struct unit *unit)
{
    *unit = (struct unit){.above = 1, .below = 1};
    /* The archive once wrote Angle[deg]; people write [deg] and (deg). */
    const char *bracket = text[0] == '(' ? text : strchr(text, '[');
    const char *closer = !bracket ? "" : *bracket == '(' ? ")" : "]";
    const char *at = bracket ? bracket + 1 : text;
    for (;;) {
        at += strspn(at, " '\".*");
        if (strcmp(at, closer) == 0)
            return true;
        bool divides = *at == '/';
        at += divides + strspn(at + divides, " '\"");
        if (!read_term(&at, divides, unit))
            return false;
    }
}

bool unit_is_absent(const char *unit)
{
    static const char *const words[] = {"none", "null", "nan", "n/a", "unitless"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcasecmp(unit, words[i]) == 0)
            return true;
    return !unit[strspn(unit, " -'\"[]()")] ||
           strncasecmp(unit, "dimensionless", strlen("dimensionless")) == 0;
}

bool unit_is_physical(const char *unit)
{
    const struct unit number = {0};
    struct unit parsed;
    return parse_unit(unit, &parsed) &&
           memcmp(parsed.powers, number.powers, sizeof parsed.powers) != 0;
}

bool unit_factor(const char *from, const char *to, long double *factor)
{
    struct unit given, wanted;
    if (!parse_unit(from, &given) || !parse_unit(to, &wanted) ||
        memcmp(given.powers, wanted.powers, sizeof given.powers) != 0)
        return false;
    *factor = (given.above / wanted.above) * (wanted.below / given.below);
    return isnormal((double)*factor);
}

const char *unit_of_position(const char *unit)
{
    static const char *const hours[] = {"h",   "hr",     "hour",    "hours",
                                        "hms", "hhmmss", "hhmmsss", NULL};
    static const char *const degrees[] = {"dms", "ddmmss", "ddmmsss", NULL};
    char letters[16] = "";
    size_t length = 0;
    for (const char *at = unit; *at && length + 1 < sizeof letters; at++)
        if (!strchr(" :.'\"[]()+", *at))
            letters[length++] = *at;
    return list_find(hours, letters) >= 0     ? "hourangle"
           : list_find(degrees, letters) >= 0 ? "deg"
                                              : unit;
}
