/* Letters that stand for flags in a table for people, and the key to them. */
#pragma once

#include "base/text.h"

enum { FLAG_KEY_LETTERS = 52 };

/* Start from {0}. Flags get their letters in the order in which they are met. */
struct flag_key {
    size_t count;
    const char *words[FLAG_KEY_LETTERS];
    struct text meanings; /* "(a) ...; (b) ..." */
};

/* Appends a letter for each word of a flags cell. A word that is no flag is kept, in brackets. */
void flag_key_abbreviate(struct flag_key *key, const char *words, struct text *out);

void flag_key_free(struct flag_key *key);
