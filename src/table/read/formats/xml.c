#include "table/read/formats/xml.h"

#include "table/read/bytes/encoding.h"
#include "table/read/read_limits.h"

#include <expat.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PIECE_BYTES = 64 * 1024 };

struct xml {
    XML_Parser parser;
    struct table *table;
    const struct xml_handlers *handlers;
    struct error fault; /* that a handler met */
    size_t quiet_bytes; /* parsed since a handler was last called */
    int depth;
};

static const char *local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

/* expat may call a few more handlers after it is told to stop. */
static bool is_running(struct xml *xml)
{
    xml->quiet_bytes = 0;
    return xml->fault.kind == ERROR_NONE;
}

static void on_start(void *context, const char *name, const char **attributes)
{
    struct xml *xml = context;
    if (is_running(xml) &&
        !((++xml->depth <= DEEPEST_NESTING || too_deep_failure(&xml->fault)) &&
          xml->handlers->start(xml->table, local_name(name), attributes, &xml->fault)))
        XML_StopParser(xml->parser, XML_FALSE);
}

static void on_end(void *context, const char *name)
{
    struct xml *xml = context;
    if (is_running(xml) && !xml->handlers->end(xml->table, local_name(name), &xml->fault))
        XML_StopParser(xml->parser, XML_FALSE);
    xml->depth--;
}

static void on_text(void *context, const char *text, int length)
{
    struct xml *xml = context;
    if (is_running(xml) && !xml->handlers->text(xml->table, text, (size_t)length, &xml->fault))
        XML_StopParser(xml->parser, XML_FALSE);
}

static void on_entity(void *context, const char *name, int is_parameter)
{
    (void)is_parameter;
    struct xml *xml = context;
    error_set(&xml->fault, ERROR_FAILED,
              "XML entities, such as %s here, are never expanded; save the table without", name);
    XML_StopParser(xml->parser, XML_FALSE);
}

static void on_entity_declaration(void *context, const char *name, int is_parameter,
                                  const char *value, int length, const char *base,
                                  const char *system_id, const char *public_id,
                                  const char *notation)
{
    (void)value, (void)length, (void)base, (void)system_id, (void)public_id, (void)notation;
    on_entity(context, name, is_parameter);
}

/* expat knows few encodings, so the one that the first line declares is decoded beneath it. */
static bool decode_declared(struct table *table, struct error *error)
{
    enum { LONGEST_DECLARATION = 100 };
    struct stream *stream = table->stream;
    stream->at = value_trimmed(value_of_text(stream->at, stream_available(stream))).text;
    if (!stream_fill(stream, LONGEST_DECLARATION, error))
        return false;
    char declaration[LONGEST_DECLARATION + 1] = "", encoding[32];
    size_t available = stream_available(stream);
    memcpy(declaration, stream->at,
           available < LONGEST_DECLARATION ? available : LONGEST_DECLARATION);
    declaration[strcspn(declaration, ">")] = '\0';
    const char *attribute = strstr(declaration, "encoding");
    if (table->transcoded || strncmp(declaration, "<?xml", strlen("<?xml")) != 0 || !attribute ||
        sscanf(attribute, "encoding%*[ ='\"]%31[-_A-Za-z0-9]", encoding) != 1 ||
        strncasecmp(encoding, "UTF", strlen("UTF")) == 0)
        return true;
    return encoding_decode(&table->stream, encoding, error);
}

struct xml *xml_open(struct table *table, const struct xml_handlers *handlers, struct error *error)
{
    if (!decode_declared(table, error))
        return NULL;
    struct xml *xml = calloc(1, sizeof *xml);
    if (!xml || !(xml->parser = XML_ParserCreate("UTF-8"))) {
        free(xml);
        (void)memory_failure(error);
        return NULL;
    }
    xml->table = table;
    xml->handlers = handlers;
    XML_SetUserData(xml->parser, xml);
    XML_SetElementHandler(xml->parser, on_start, on_end);
    XML_SetCharacterDataHandler(xml->parser, on_text);
    XML_SetEntityDeclHandler(xml->parser, on_entity_declaration);
    XML_SetSkippedEntityHandler(xml->parser, on_entity);
    return xml;
}

static XML_ParsingStatus status_of(const struct xml *xml)
{
    XML_ParsingStatus status;
    XML_GetParsingStatus(xml->parser, &status);
    return status;
}

static bool parse_failure(const struct xml *xml, struct error *error)
{
    if (xml->fault.kind != ERROR_NONE)
        *error = xml->fault;
    else if (status_of(xml).finalBuffer)
        truncated_failure("in the middle of its XML", error);
    else
        error_set(error, ERROR_FAILED, "the XML is corrupt (%s); fetch or copy the file again",
                  XML_ErrorString(XML_GetErrorCode(xml->parser)));
    error_locate(error, "line %lu", (unsigned long)XML_GetCurrentLineNumber(xml->parser));
    return false;
}

bool xml_parse_some(struct xml *xml, struct error *error)
{
    struct stream *stream = xml->table->stream;
    if (status_of(xml).parsing == XML_SUSPENDED)
        return XML_ResumeParser(xml->parser) != XML_STATUS_ERROR || parse_failure(xml, error);
    if (!stream_fill(stream, 1, error))
        return false;
    size_t length = stream_available(stream) < PIECE_BYTES ? stream_available(stream) : PIECE_BYTES;
    if ((xml->quiet_bytes += length) > LONGEST_ROW)
        return too_long_failure("an XML tag or comment", LONGEST_ROW, error);
    void *piece = XML_GetBuffer(xml->parser, PIECE_BYTES);
    if (!piece)
        return memory_failure(error);
    memcpy(piece, stream->at, length);
    stream->at += length;
    return XML_ParseBuffer(xml->parser, (int)length, length == 0) != XML_STATUS_ERROR ||
           parse_failure(xml, error);
}

bool xml_finished(const struct xml *xml)
{
    return status_of(xml).parsing == XML_FINISHED;
}

void xml_pause(struct xml *xml)
{
    XML_StopParser(xml->parser, XML_TRUE);
}

int xml_depth(const struct xml *xml)
{
    return xml->depth;
}

const char *xml_attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return NULL;
}

struct value xml_value(const char **attributes, const char *name)
{
    const char *text = xml_attribute(attributes, name);
    return value_of_string(text ? text : "");
}

void xml_close(struct xml *xml)
{
    if (xml)
        XML_ParserFree(xml->parser);
    free(xml);
}
