/* The workspace's tables, which docs/workspace.md describes. */
#pragma once

#include "store/database.h"

enum {
    WORKSPACE_APPLICATION_ID = 0x47414950, /* "GAIP" */
    /* Raise this only with a migration from every earlier format, and a fixture of the last. */
    WORKSPACE_FORMAT = 1,
};

/* Fills an empty database: the tables, and the built-in samples. */
bool schema_create(struct workspace *workspace, struct error *error);
