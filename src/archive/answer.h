/* Classifies an archive's answer by its content, because neither the HTTP status nor the declared
 * type is reliable. */
#pragma once

#include "base/text.h"

enum answer_kind {
    ANSWER_TABLE,    /* a whole VOTable */
    ANSWER_OVERFLOW, /* the same, but marked as holding only some of the rows */
    ANSWER_ERROR,    /* a VOTable that reports an error, before or after its rows */
    ANSWER_BROKEN,   /* the start of a VOTable or of a gzip stream, without a proper end */
    ANSWER_OTHER,    /* a web page, plain text, nothing */
};

struct answer {
    enum answer_kind kind;
    char words[400]; /* the error's message, or the start of a page, as one printable line */
};

/* `body` may be gzipped. */
struct answer answer_examine(const struct text *body);

/* Whether the message says that the query exceeded the service's time limit. */
bool answer_reports_timeout(const struct answer *answer);

/* Whether it says that a quota is exceeded. Anonymous users share theirs, so it is not their fault.
 */
bool answer_reports_quota(const struct answer *answer);
