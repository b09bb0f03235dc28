#include "ui/session/flag_key.h"

#include "astro/star.h"

#include <string.h>

static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
_Static_assert(FLAG_COUNT + DEFECT_COUNT <= FLAG_KEY_LETTERS, "every flag needs a letter");

static bool is_word(const char *word, const char *start, size_t length)
{
    return strlen(word) == length && strncmp(word, start, length) == 0;
}

static char add_letter(struct flag_key *key, const char *word, const char *lead,
                       const char *meaning)
{
    char letter = letters[key->count];
    text_printf(&key->meanings, "%s(%c) %s%s", key->count ? "; " : "", letter, lead, meaning);
    key->words[key->count++] = word;
    return letter;
}

/* 0 for a word that is neither a flag nor a defect. */
static char letter_for(struct flag_key *key, const char *start, size_t length)
{
    for (size_t i = 0; i < key->count; i++)
        if (is_word(key->words[i], start, length))
            return letters[i];
    for (int i = 0; i < FLAG_COUNT; i++)
        if (is_word(flag_meanings[i].word, start, length))
            return add_letter(key, flag_meanings[i].word, "", flag_meanings[i].meaning);
    for (int i = DEFECT_NONE + 1; i < DEFECT_COUNT; i++)
        if (is_word(defect_words[i], start, length))
            return add_letter(key, defect_words[i], "no result: ", defect_names[i]);
    return 0;
}

void flag_key_abbreviate(struct flag_key *key, const char *words, struct text *out)
{
    for (size_t length; *(words += strspn(words, " ")); words += length) {
        length = strcspn(words, " ");
        char letter = letter_for(key, words, length);
        if (letter)
            text_append_bytes(out, &letter, 1);
        else
            text_printf(out, "(%.*s)", (int)length, words);
    }
}

void flag_key_free(struct flag_key *key)
{
    text_free(&key->meanings);
}
