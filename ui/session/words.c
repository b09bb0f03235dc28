#include "ui/session/words.h"

#include "base/array.h"

#include <ctype.h>
#include <string.h>

#define SPACES " \t\r\n"

static bool add_word(struct words *words, const char *text, const char *typed, size_t typed_length,
                     size_t start)
{
    struct word *items =
        array_reserve(words->items, &words->capacity, words->count + 1, sizeof *items);
    if (!items)
        return false;
    words->items = items;
    struct word word = {strdup(text), strndup(typed, typed_length), start};
    if (word.text && word.typed) {
        items[words->count++] = word;
        return true;
    }
    free(word.text);
    free(word.typed);
    return false;
}

/* Returns where the word ends. `*quote` is then the one still open, or 0. */
static const char *read_word(const char *start, struct text *text, char *quote)
{
    const char *at = start;
    for (*quote = 0; *at && (*quote || !strchr(SPACES, *at)); at++) {
        bool apostrophe =
            *at == '\'' && at > start && isalpha((unsigned char)at[-1]) && !strchr(at + 1, '\'');
        if (*at == *quote)
            *quote = 0;
        else if (!*quote && (*at == '"' || *at == '\'') && !apostrophe)
            *quote = *at;
        else if (*at == '\\' && at[1] && (!*quote || (*quote == '"' && strchr("\"\\", at[1]))))
            text_append_bytes(text, ++at, 1);
        else
            text_append_bytes(text, at, 1);
    }
    return at;
}

bool words_split(const char *line, struct words *words, struct error *error)
{
    struct text text = {0};
    const char *at = line;
    char quote = 0;
    bool ok = true;
    while (ok && *(at += strspn(at, SPACES)) && *at != '#') {
        const char *start = at;
        text_truncate(&text, 0);
        at = read_word(start, &text, &quote);
        ok = !text.failed && add_word(words, text_string(&text), start, (size_t)(at - start),
                                      (size_t)(start - line));
    }
    text_free(&text);
    if (!ok)
        return memory_failure(error);
    return !quote || usage_failure(error, "the %c in the word at column %zu is never closed", quote,
                                   words->items[words->count - 1].start + 1);
}

bool words_add(struct words *words, const char *text, struct error *error)
{
    return add_word(words, text, text, strlen(text), 0) || memory_failure(error);
}

void words_free(struct words *words)
{
    for (size_t i = 0; i < words->count; i++) {
        free(words->items[i].text);
        free(words->items[i].typed);
    }
    free(words->items);
    *words = (struct words){0};
}

void word_quote(struct text *line, const char *word)
{
    bool plain = *word;
    for (const char *at = word; *at; at++)
        plain &= isalnum((unsigned char)*at) || strchr("+,-./:=_%@", *at);
    text_append(line, plain ? "" : "'");
    for (; *word; word++)
        text_printf(line, *word == '\'' ? "'\\''" : "%c", *word);
    text_append(line, plain ? "" : "'");
}
