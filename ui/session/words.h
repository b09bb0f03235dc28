/* A command line as words. Quotes and backslashes work as in a shell, but nothing is expanded, and
 * a "#" that starts a word starts a comment. */
#pragma once

#include "base/text.h"

/* Start from {0}. */
struct words {
    size_t count, capacity;
    struct word {
        char *text;
        char *typed;  /* with its quotes, which SQL needs */
        size_t start; /* in the line */
    } * items;
};

/* On a quote that is never closed it fails, but still gives the words. A lone apostrophe inside a
 * word, as in Barnard's, is a letter. */
bool words_split(const char *line, struct words *words, struct error *error);

/* Adds a word that a shell has already split off. */
bool words_add(struct words *words, const char *text, struct error *error);

void words_free(struct words *words);

/* Appends `word`, quoted if it needs to be for words_split() or a shell to give it back. */
void word_quote(struct text *line, const char *word);
