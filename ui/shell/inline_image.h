/* The escape sequences with which a terminal shows a PNG image. Each function appends to `out`. */
#pragma once

#include "base/text.h"

/* kitty's graphics protocol. */
void inline_image_kitty(const struct text *png, struct text *out);

/* iTerm2's protocol, which WezTerm also takes. */
void inline_image_iterm(const struct text *png, struct text *out);
