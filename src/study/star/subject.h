/* The one star that a command is about: found by id or name, or typed by hand. */
#pragma once

#include "study/study.h"

struct subject {
    struct source source;           /* after any what-if */
    enum defect defect;             /* why it cannot be used, or DEFECT_NONE */
    struct star star;               /* whole only without a defect; see star_prepare() */
    char name[128];                 /* "" for none */
    char sample[DATASET_NAME_SIZE]; /* where it was found; "" for a typed star */
    bool is_stray;                  /* asked for by a bare number, and found in another sample */
};

/* One number can mean different stars in different samples, so a table must say where it took a
 * star that the study's sample lacks. Start from {0}. */
struct strays {
    int64_t count;
    struct subject first;
};

void strays_add(struct strays *strays, const struct subject *subject);

/* Adds a note, if there are any. */
void strays_note(const struct strays *strays, const struct study *study);

/* Fills in a subject from a row of `sample`: applies the what-if, checks and corrects it. */
void subject_from_row(const struct study *study, const struct dataset *sample,
                      const struct source_row *row, struct subject *subject);

/* Whether the what-if is enough to describe a star: a parallax, and its error or a fraction. */
bool study_types_a_star(const struct study *study);

/* `text` is an id, a designation such as "Gaia DR3 123", or a name. It is looked for in the
 * study's sample, then in the others. For NULL, the what-if describes the star.
 * READ_ROW: it was found, perhaps with a defect. READ_END: no source or several match, and `error`
 * says so. READ_FAILED: any other failure. */
enum read_status subject_look_up(const struct study *study, const char *text,
                                 struct subject *subject, struct error *error);

/* The same for the star that `words[*at]` begins, which without quotes may take several words.
 * Moves `*at` past them. */
enum read_status subject_next(const struct study *study, const char *const *words, size_t count,
                              size_t *at, struct subject *subject, struct error *error);

/* As subject_look_up(), with note_kept_errors(). A source with a defect is a failure. */
bool subject_find(const struct study *study, const char *text, struct subject *subject,
                  struct error *error);

/* Fills `error` with why the subject cannot be used, and what to do. Returns false. */
bool subject_refuse(const struct subject *subject, struct error *error);

/* Adds a note for each value that the what-if changes without its error. `subject` is NULL where
 * there are several stars. */
void note_kept_errors(const struct study *study, const struct subject *subject);

/* Adds it to a census, with the corrections that it got. */
void subject_count(const struct subject *subject, struct census *census);

/* "Gaia DR3 123 (Its Name)", "Simulated star 7", ... */
void subject_title(const struct subject *subject, struct text *out);
