/* What `reproduce` found, in words. */
#pragma once

#include "study/compare/claims.h"
#include "ui/session/frontend.h"

/* Fills the result with the claims, and appends the same and more to `report`, in Markdown. */
void paper_report(const struct run *run, const struct claim claims[CLAIM_COUNT],
                  struct result *result, struct text *report);
