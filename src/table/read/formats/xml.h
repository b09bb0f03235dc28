/* Pulls a table's stream through expat. Entities are refused, and nothing is ever fetched. */
#pragma once

#include "table/read/table.h"

/* Names come without their namespace's prefix. Text may come in several pieces. */
struct xml_handlers {
    bool (*start)(struct table *table, const char *name, const char **attributes,
                  struct error *error);
    bool (*end)(struct table *table, const char *name, struct error *error);
    bool (*text)(struct table *table, const char *text, size_t length, struct error *error);
};

struct xml;

struct xml *xml_open(struct table *table, const struct xml_handlers *handlers, struct error *error);

/* Parses until a handler pauses, or a piece of the input is used up. */
bool xml_parse_some(struct xml *xml, struct error *error);

bool xml_finished(const struct xml *xml);

/* For handlers. The root is at depth 1. An absent attribute is NULL. */
void xml_pause(struct xml *xml);
int xml_depth(const struct xml *xml);
const char *xml_attribute(const char **attributes, const char *name);

/* The attribute as a text with a NUL after it, which is empty if the attribute is absent. */
struct value xml_value(const char **attributes, const char *name);

/* Accepts NULL. */
void xml_close(struct xml *xml);
