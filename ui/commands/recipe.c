#include "ui/commands/recipe.h"

bool call_axes(struct call *call, const char *usual, struct axis_list *axes, struct error *error)
{
    struct settings *settings = &call->settings;
    const char *given = call_option(call, "axes"), *names = given ? given : usual;
    axes->count = 0;
    if (names && !axis_list_parse(names, axes, error)) {
        error_locate(error, "--axes");
        return false;
    }
    model_limit_methods(
        axes, setting_is_default(settings, SETTING_METHODS) ? &settings->methods : NULL,
        setting_is_default(settings, SETTING_REFERENCE) ? &settings->reference : NULL);
    model_check(&settings->galaxy, axes, &call->result.notes);
    return true;
}

static void record_setting(struct call *call, const char *key, enum setting setting)
{
    call_record(call, key, "%s", call->settings.text[setting]);
}

void call_record_axes(struct call *call, const struct axis_list *axes)
{
    struct axis_needs needs = axis_list_needs(axes);
    enum frame_kind frame = call->settings.frame;
    if (needs.frame)
        call->result.about.frame = frame_names[frame];
    if (needs.sun || (needs.frame && frame == FRAME_GALACTOCENTRIC))
        record_setting(call, "sun", SETTING_SUN);
    if (needs.lsr)
        record_setting(call, "lsr", SETTING_LSR);
    if (needs.potential)
        record_setting(call, "potential", SETTING_POTENTIAL);
    if (needs.integrates)
        record_setting(call, "orbit_time", SETTING_ORBIT_TIME);
}
