/* What the commands that take --axes share. */
#pragma once

#include "study/model.h"
#include "ui/session/command.h"

#define AXES_OPTION(help)                      \
    {                                          \
        "axes", "LIST", help, VALUE_AXIS, NULL \
    }

/* From --axes, or else from `usual`; with neither, the list is empty. Where orbits are integrated,
 * it limits the call's default methods and reference, and notes a Sun that does not suit the
 * potential. */
bool call_axes(struct call *call, const char *usual, struct axis_list *axes, struct error *error);

/* Adds the settings that the axes depend on to a saved table's provenance. */
void call_record_axes(struct call *call, const struct axis_list *axes);
