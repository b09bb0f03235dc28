/* The elements of a VOTable that others refer to by their ID: COOSYS, VALUES and TABLE. */
#pragma once

#include "table/read/formats/votable_fields.h"

struct votable_target {
    enum target_kind { TARGET_COOSYS, TARGET_VALUES, TARGET_TABLE } kind;
    struct text id;
    struct coordinates coordinates; /* of a COOSYS */
    struct text null;               /* of a VALUES */
    struct table table;             /* of a TABLE: only its columns, and */
    struct votable_fields fields;   /* their fields */
};

/* Start from {0}. */
struct votable_targets {
    struct votable_target *items;
    size_t count, capacity;
};

/* The target holds until the next is added. NULL on failure. */
struct votable_target *votable_target_add(struct votable_targets *targets, enum target_kind kind,
                                          struct value id, struct error *error);

/* NULL if there is none. */
struct votable_target *votable_target_find(const struct votable_targets *targets,
                                           enum target_kind kind, struct value id);

/* Exchanges the columns and fields of a TABLE that is being read with those that `target` keeps. */
void votable_target_swap(struct votable_target *target, struct table *table,
                         struct votable_fields *fields);

/* Gives each column the COOSYS that its FIELD refers to, and the table a sole COOSYS. */
void votable_resolve_coordinates(const struct votable_targets *targets,
                                 const struct votable_fields *fields, struct table *table);

void votable_targets_free(struct votable_targets *targets);
