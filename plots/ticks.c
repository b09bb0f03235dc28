#include "plots/ticks.h"

#include <math.h>
#include <stdio.h>

enum { MOST_LABELS = 9, DIGITS_BETWEEN_LABELS = 2 };

/* Beyond this ratio of a range's middle to its span, labels would have over five digits. */
#define OFFSET_RATIO 1000

/* A scale is `length` long, and a label takes 1 of that, or its digits if labels run across. */
struct room {
    double length;
    bool is_across;
};

static void add_tick(const struct scale *scale, double value, const char *label,
                     struct ticks *ticks)
{
    double share = scale_share(scale, value);
    if (share > -1e-6 && share < 1 + 1e-6 && ticks->count < TICKS_MOST) {
        struct tick *tick = &ticks->items[ticks->count++];
        tick->value = value;
        snprintf(tick->label, sizeof tick->label, "%.47s", label);
    }
}

/* Returns the number of labels, or 0 if they are too many or would touch. */
static int count_if_fitting(const struct scale *scale, const struct ticks *ticks, struct room room)
{
    int count = 0;
    double last_place = 0, last_size = 0;
    for (const struct tick *tick = ticks->items; tick < ticks->items + ticks->count; tick++) {
        if (!*tick->label)
            continue;
        double place = room.length * scale_share(scale, tick->value);
        double size = room.is_across ? plain_columns(label_plain(tick->label, true).text) +
                                           DIGITS_BETWEEN_LABELS
                                     : 1;
        if (count++ && fabs(place - last_place) < (size + last_size) / 2 - 1e-9)
            return 0;
        last_place = place;
        last_size = size;
    }
    return count <= MOST_LABELS ? count : 0;
}

static struct label title_of(const struct scale *scale, double offset, int decimals, int power)
{
    const char *unit = scale->unit.text, *space = *unit ? " " : "";
    struct label title = scale->name;
    /* The offset is not scaled, so it needs its own unit where the ticks have another. */
    if (offset != 0)
        title = label_of("%s %s {%.*f%s%s}", scale->name.text, offset < 0 ? "+" : "−", decimals,
                         fabs(offset), power ? space : "", power ? unit : "");
    if (power)
        return label_of("%s\t(%s%s%s)", title.text, label_power(power).text, space, unit);
    return *unit ? label_of("%s\t(%s)", title.text, unit) : title;
}

/* Step n is 1, 2 or 5 times a power of ten, and grows with n. */
static double step_of(int n)
{
    int decade = (int)floor(n / 3.0);
    return (const double[]){1, 2, 5}[n - 3 * decade] * pow(10, decade);
}

static void fill_linear(const struct scale *scale, double offset, double unit, double step,
                        struct ticks *ticks)
{
    double first = floor((fmin(scale->low, scale->high) - offset) / step);
    int decimals = (int)fmax(-floor(log10(step / unit) + 1e-9), 0);
    int count = (int)(fabs(scale->high - scale->low) / step) + 3;
    ticks->count = 0;
    for (int i = 0; i < count; i++)
        add_tick(scale, offset + (first + i) * step,
                 label_number((first + i) * step / unit, decimals).text, ticks);
}

static void make_linear(const struct scale *scale, struct room room, struct ticks *ticks)
{
    double span = fabs(scale->high - scale->low), middle = (scale->low + scale->high) / 2;
    int power = (int)floor(log10(span));
    double grain = pow(10, power - 1);
    double offset = fabs(middle) > OFFSET_RATIO * span ? round(middle / grain) * grain : 0;
    int unit_power = power < -2 || power > 4 ? 3 * (int)floor(power / 3.0) : 0;
    double unit = pow(10, unit_power);
    ticks->title = title_of(scale, offset, power < 1 ? 1 - power : 0, unit_power);
    for (int n = 3 * (power - 1); n <= 3 * (power + 1); n++) {
        fill_linear(scale, offset, unit, step_of(n), ticks);
        if (ticks->count < 2) {
            /* One label gives no scale, so take the two ends of the finer step. */
            fill_linear(scale, offset, unit, step_of(n - 1), ticks);
            for (int i = 1; i < ticks->count - 1; i++)
                *ticks->items[i].label = 0;
            return;
        }
        if (count_if_fitting(scale, ticks, room))
            return;
    }
}

/* Labels every `stride` decades; a stride of 0 also labels 2 and 5. */
static void fill_log(const struct scale *scale, int stride, struct ticks *ticks)
{
    double low = log10(fmin(scale->low, scale->high)), high = log10(fmax(scale->low, scale->high));
    bool is_plain = low > -3.5 && high < 3.5;
    int last_digit = high - low > 6 ? 1 : 9;
    ticks->count = 0;
    for (int power = (int)floor(low); power <= (int)ceil(high); power++) {
        for (int digit = 1; digit <= last_digit; digit++) {
            double value = digit * pow(10, power);
            bool is_labelled = stride ? digit == 1 && power % stride == 0 : 10 % digit == 0;
            struct label label = is_plain     ? label_of("%g", value)
                                 : digit == 1 ? label_power(power)
                                              : label_of("%d×%s", digit, label_power(power).text);
            if (is_labelled || high - low < TICKS_MOST / 2.0)
                add_tick(scale, value, is_labelled ? label.text : "", ticks);
        }
    }
}

static void make_ticks(const struct scale *scale, struct room room, struct ticks *ticks)
{
    double decades = scale->is_log ? fabs(log10(scale->high / scale->low)) : 0;
    ticks->count = 0;
    ticks->title = title_of(scale, 0, 0, 0);
    if (scale->is_bare)
        return;
    if (decades < 0.9) {
        make_linear(scale, room, ticks);
        return;
    }
    for (int stride = decades < 2.2 ? 0 : 1; stride <= decades + 1; stride++) {
        fill_log(scale, stride, ticks);
        if (count_if_fitting(scale, ticks, room))
            return;
    }
}

void ticks_across(const struct scale *scale, double digits, struct ticks *ticks)
{
    make_ticks(scale, (struct room){digits, true}, ticks);
}

void ticks_stacked(const struct scale *scale, double most, struct ticks *ticks)
{
    make_ticks(scale, (struct room){most, false}, ticks);
}

void ticks_up(const struct figure *figure, size_t panel, double most, struct ticks *ticks)
{
    const struct scale *scale = &figure->panels[panel].y;
    ticks_stacked(scale, most, ticks);
    for (size_t n = 0; n < figure->note_count; n++)
        if (figure->notes[n].panel == panel && figure->notes[n].place == NOTE_ROW_NAME)
            add_tick(scale, figure->notes[n].at.y, figure->notes[n].text.text, ticks);
}
