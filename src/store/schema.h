/* The workspace's tables, which docs/workspace.md describes. */
#pragma once

#include "store/database.h"

enum {
    WORKSPACE_APPLICATION_ID = 0x47414950, /* "GAIP" */
    /* Raise this only with a migration from every earlier format, and a fixture of the last. */
    WORKSPACE_FORMAT = 2,
};

/* Fills an empty database: the tables, and the built-in samples. */
bool schema_create(struct workspace *workspace, struct error *error);

/* Brings a workspace of an earlier format up to date, in one transaction. A read-only one is left
 * as it is, and this connection sees what it lacks as empty. */
bool schema_upgrade(struct workspace *workspace, struct error *error);
