/* The full screen. */
#pragma once

#include "ui/session/session.h"

/* Runs it on the session, until the user leaves. */
bool tui_run(struct session *session, struct error *error);
