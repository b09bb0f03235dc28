/* The parts that people and programs add to a column's name. Each cut_ function removes one part
 * from `name`, and returns whether it found one. */
#pragma once

#include "table/read/names.h"

/* "parallax [mas]", "parallax (mas)" */
bool cut_unit(char *name, char unit[LONGEST_NAME + 1]);

/* Turns spaces into underscores: people retype parallax_error as "Parallax Error". */
void join_words(char *name);

/* "e_RV", "rv_err", "raErr" */
bool cut_error_mark(char *name);

/* The * of "pmRA*", which some programs turn into _. */
bool cut_star(char *name);

/* What a join adds ("_2", ".x"), a word for Gaia at either end ("GAIAEDR3_"), a table's name
 * ("coord."), or a bare digit. Adds it to `family`. */
bool cut_affix(char *name, struct family *family);

/* What stands around the * of `pattern`, in any case. Sets `family`. */
bool cut_pattern(char *name, const char *pattern, struct family *family);

/* "Gaia", "GaiaEDR3", "dr2", ... Sets `release` only if the word names one. */
bool word_names_gaia(const char *word, enum release *release);

/* Whether `error_name` is `value_name` with a mark of an error anywhere, as in rv_err_galah. */
bool name_is_error_of(const char *error_name, const char *value_name);

/* Whether the name has a word for a radial velocity, as rv_galah, HRV and e_Vrad do. */
bool name_suggests_velocity(const char *name);
