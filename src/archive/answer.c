#include "archive/answer.h"

#include "base/array.h"

#include <ctype.h>
#include <expat.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#define ZLIB_CONST
#include <zlib.h>

enum { BLOCK_SIZE = 1 << 16, MOST_INFLATED_BLOCKS = 1 << 16 };

struct scan {
    XML_Parser parser;
    bool votable, table, overflow, error, in_error;
    struct text message; /* of the error */
    struct text start;   /* the first block */
};

static const char *attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return "";
}

/* DALI puts the status in <INFO name="QUERY_STATUS">. A second one after the table overrules an
 * OK before it. */
static void start_element(void *context, const char *name, const char **attributes)
{
    struct scan *scan = context;
    const char *prefix_end = strchr(name, ':');
    name = prefix_end ? prefix_end + 1 : name;
    scan->votable |= strcmp(name, "VOTABLE") == 0;
    scan->table |= strcmp(name, "TABLE") == 0;
    if (!scan->votable)
        XML_StopParser(scan->parser, XML_FALSE);
    if (strcmp(name, "INFO") != 0 || strcasecmp(attribute(attributes, "name"), "QUERY_STATUS") != 0)
        return;
    scan->overflow |= strcasecmp(attribute(attributes, "value"), "OVERFLOW") == 0;
    scan->in_error = strcasecmp(attribute(attributes, "value"), "ERROR") == 0;
    scan->error |= scan->in_error;
}

static void end_element(void *context, const char *name)
{
    (void)name;
    ((struct scan *)context)->in_error = false;
}

static void characters(void *context, const char *bytes, int count)
{
    struct scan *scan = context;
    if (scan->in_error && scan->message.length < BLOCK_SIZE)
        text_append_bytes(&scan->message, bytes, (size_t)count);
}

static bool feed(struct scan *scan, const char *bytes, size_t count)
{
    if (!scan->start.length)
        text_append_bytes(&scan->start, bytes, count);
    return XML_Parse(scan->parser, bytes, (int)count, XML_FALSE) == XML_STATUS_OK;
}

static bool feed_plain(struct scan *scan, const struct text *body)
{
    for (size_t done = 0; done < body->length; done += BLOCK_SIZE) {
        size_t left = body->length - done;
        if (!feed(scan, body->bytes + done, left < BLOCK_SIZE ? left : BLOCK_SIZE))
            return false;
    }
    return true;
}

static bool feed_gzipped(struct scan *scan, const struct text *body)
{
    z_stream stream = {.next_in = (const Bytef *)body->bytes, .avail_in = (uInt)body->length};
    int status = inflateInit2(&stream, 16 + MAX_WBITS);
    for (int i = 0; status == Z_OK && i < MOST_INFLATED_BLOCKS; i++) {
        char block[BLOCK_SIZE];
        stream.next_out = (Bytef *)block;
        stream.avail_out = sizeof block;
        status = inflate(&stream, Z_NO_FLUSH);
        if (!feed(scan, block, sizeof block - stream.avail_out))
            status = Z_DATA_ERROR;
        if (status == Z_STREAM_END && stream.avail_in > 0) /* another member follows */
            status = inflateReset(&stream);
    }
    inflateEnd(&stream);
    return status == Z_STREAM_END;
}

/* The last character of the tag at `at`; of the whole element, for a script or a style. */
static const char *skip_tag(const char *at)
{
    const char *end = at;
    if (strncasecmp(at, "<script", 7) == 0)
        end = strcasestr(at, "</script");
    else if (strncasecmp(at, "<style", 6) == 0)
        end = strcasestr(at, "</style");
    end = end ? strchr(end, '>') : NULL;
    return end ? end : at + strlen(at) - 1;
}

/* Appends the text of an XML or HTML page, with a space for each tag. CDATA is text. */
static void append_without_tags(struct text *out, const char *page)
{
    static const char cdata_start[] = "<![CDATA[", cdata_end[] = "]]>";
    while (*page) {
        if (strncmp(page, cdata_start, strlen(cdata_start)) == 0) {
            page += strlen(cdata_start);
            const char *end = strstr(page, cdata_end);
            text_append_bytes(out, page, end ? (size_t)(end - page) : strlen(page));
            page = end ? end + strlen(cdata_end) : "";
        } else if (*page == '<') {
            text_append(out, " ");
            page = skip_tag(page) + 1;
        } else {
            text_append_bytes(out, page++, 1);
        }
    }
}

static void set_words(struct answer *answer, const char *string)
{
    struct text line = {0};
    struct text printable = {0};
    bool gap = false;
    for (const char *at = string; *at; at++) {
        if (isspace((unsigned char)*at)) {
            gap = line.length > 0;
        } else {
            text_append(&line, gap ? " " : "");
            text_append_bytes(&line, at, 1);
            gap = false;
        }
    }
    text_append_printable(&printable, text_string(&line), false);
    size_t kept = sizeof answer->words - sizeof "...";
    bool cut = printable.length > kept;
    while (cut && utf8_is_continuation(printable.bytes[kept]))
        kept--;
    snprintf(answer->words, sizeof answer->words, "%.*s%s", (int)kept, text_string(&printable),
             cut ? "..." : "");
    text_free(&line);
    text_free(&printable);
}

/* No standard marks a query that ran out of time, so this relies on the phrases of PostgreSQL and
 * the common TAP servers. The word "timeout" alone may be a column's name, or about a connection.
 */
bool answer_reports_timeout(const struct answer *answer)
{
    static const char *const phrases[] = {
        "statement timeout",
        "query timeout",
        "job timeout",
        "query timed out",
        "job timed out",
        "time out!",
        "maximum execution time",
        "execution time exceeded",
        "execution time limit",
        "execution duration exceeded",
        "time limit exceeded",
    };
    for (size_t i = 0; i < COUNT_OF(phrases); i++)
        if (strcasestr(answer->words, phrases[i]))
            return true;
    return false;
}

bool answer_reports_quota(const struct answer *answer)
{
    return strcasestr(answer->words, "quota") && strcasestr(answer->words, "exceeded");
}

struct answer answer_examine(const struct text *body)
{
    struct answer answer = {.kind = ANSWER_BROKEN};
    struct scan scan = {.parser = XML_ParserCreate(NULL)};
    if (!scan.parser)
        return answer;
    XML_SetUserData(scan.parser, &scan);
    XML_SetElementHandler(scan.parser, start_element, end_element);
    XML_SetCharacterDataHandler(scan.parser, characters);
    bool gzipped = strncmp(text_string(body), "\x1f\x8b", 2) == 0;
    bool whole = (gzipped ? feed_gzipped(&scan, body) : feed_plain(&scan, body)) &&
                 XML_Parse(scan.parser, "", 0, XML_TRUE) == XML_STATUS_OK;

    const char *start = text_string(&scan.start);
    if (scan.error) {
        answer.kind = ANSWER_ERROR;
        set_words(&answer, text_string(&scan.message));
    } else if (whole && scan.table) {
        answer.kind = scan.overflow ? ANSWER_OVERFLOW : ANSWER_TABLE;
    } else if (whole || !(scan.votable || (gzipped && !*start))) {
        answer.kind = ANSWER_OTHER;
        bool has_tags = start[strspn(start, " \t\r\n")] == '<';
        if (has_tags)
            append_without_tags(&scan.message, start);
        set_words(&answer, has_tags ? text_string(&scan.message) : start);
    }
    XML_ParserFree(scan.parser);
    text_free(&scan.message);
    text_free(&scan.start);
    return answer;
}
