/* Tells what an archive sent, from the bytes alone: neither the HTTP status nor the declared type
 * can be trusted to. */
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
    char words[400]; /* the error's message, or how a page begins: one printable line */
};

/* `body` may be gzipped. */
struct answer answer_examine(const struct text *body);
