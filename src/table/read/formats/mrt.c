/* Machine-readable tables. In those of the AAS journals, the byte-by-byte description and notes
 * stand above the rows. At CDS, the description is in a file named ReadMe beside the table. */
#include "table/read/formats/byte_description.h"
#include "table/read/formats/fixed_width.h"
#include "table/read/formats/line_kinds.h"
#include "table/read/formats/split.h"
#include "table/read/read_limits.h"

#include <inttypes.h>

static bool is_mrt(struct value start)
{
    while (start.length)
        if (byte_description_starts(value_take_line(&start)))
            return true;
    return false;
}

/* Whether the line is a row, and not a line of the notes, which may have numbers too. */
static bool is_sound_row(struct table *table, struct value line)
{
    const struct fixed_width *text = table->state;
    if (!fixed_width_cut(table, line))
        return false;
    size_t numeric = 0, numbers = 0;
    for (size_t i = 0; i < text->slot_count; i++) {
        double number;
        if (!text->slots[i].is_numeric)
            continue;
        if (!value_number(table->values[i], false, &number))
            return false;
        numeric++;
        numbers += !isnan(number);
    }
    return numeric ? numbers >= LEAST_ROW_NUMBERS || 2 * numbers >= numeric
                   : row_has_number(table, table->column_count);
}

/* The notes end at a rule. Since any section could be the last, its lines count as faulty rows if
 * they do not start as notes do, until the next rule shows that they were not. */
struct notes {
    bool at_section_start, is_prose;
};

static void pass_note(struct table *table, struct value line, struct notes *notes)
{
    if (line_is_rule(line)) {
        table_forget_rows(table);
        notes->at_section_start = true;
        return;
    }
    if (value_trimmed(line).length == 0)
        return;
    size_t words = split_row(line.text, line.length, ' ', table->values).count;
    bool has_numbers = row_numbers(table, words) >= LEAST_ROW_NUMBERS;
    if (notes->at_section_start)
        notes->is_prose = !has_numbers && (value_contains(line, ":") || value_contains(line, "("));
    notes->at_section_start = false;
    if (has_numbers || !notes->is_prose)
        table_reject(table, fixed_width_cut(table, line) ? "with text in a column of numbers"
                                                         : REASON_MISALIGNED);
}

static bool readme_failure(struct error *error)
{
    return failure(error, "this is a CDS ReadMe, which describes tables in other files; load one "
                          "of those, with the ReadMe in the same folder");
}

static bool open_mrt(struct table *table, struct error *error)
{
    if (!table_new_state(table, sizeof(struct fixed_width), error))
        return false;
    bool started = false, ended = false, is_readme = false;
    struct notes notes = {.at_section_start = true};
    struct value line;
    for (size_t size, passed = 0; fixed_width_peek(table, &line, &size, error); passed += size) {
        if (!line.text && !ended)
            return truncated_failure("in its byte-by-byte description", error);
        if (!line.text)
            return !is_readme || readme_failure(error);
        if (ended && is_sound_row(table, line))
            return true;
        if (passed > LONGEST_HEADER)
            return failure(error,
                           "no row in the first %d MiB fits the byte-by-byte description; "
                           "fetch the file again, and keep its spaces as they are",
                           LONGEST_HEADER / MEBIBYTE);
        if (started && byte_description_starts(line))
            return is_readme ? readme_failure(error) : second_table_failure(error);
        if (ended)
            pass_note(table, line, &notes);
        else if (started && !byte_description_read(table, line, &ended, error))
            return false;
        started |= byte_description_starts(line);
        is_readme |= value_starts_with(line, "File Summary") || value_starts_with(line, "(End)");
        fixed_width_take(table, size);
    }
    return false;
}

const struct table_format mrt_format = {
    .name = "machine-readable table",
    .place_word = "line",
    .looks_far = true,
    .recognise = is_mrt,
    .open = open_mrt,
    .next = fixed_width_next,
    .close = fixed_width_close,
};

/* The description of the file at `path` in the ReadMe beside it, or an empty text. The caller
 * closes `readme`. */
static struct value description_beside(const char *path, struct stream **readme)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    struct text other = {0};
    text_printf(&other, "%.*sReadMe", (int)(name - path), path);
    struct error ignored;
    *readme = stream_open_file(text_string(&other), NULL, &ignored);
    struct value description = value_of_string("");
    /* Only a plain file has a size. A pipe of that name could keep us waiting. */
    if (*readme && (*readme)->size <= LONGEST_HEADER &&
        stream_fill(*readme, (size_t)(*readme)->size, &ignored)) {
        size_t length = strlen(name);
        text_truncate(&other, 0);
        text_append_bytes(&other, name,
                          length > 3 && strcmp(name + length - 3, ".gz") == 0 ? length - 3
                                                                              : length);
        description = byte_description_find(value_of_text((*readme)->at, stream_available(*readme)),
                                            text_string(&other));
    }
    text_free(&other);
    return description;
}

bool cds_readme_describes(const char *path)
{
    struct stream *readme;
    bool found = description_beside(path, &readme).length > 0;
    stream_close(readme);
    return found;
}

static bool open_cds(struct table *table, struct error *error)
{
    if (!table_new_state(table, sizeof(struct fixed_width), error))
        return false;
    struct stream *readme;
    struct value description = description_beside(stream_path(table->stream), &readme);
    bool good = true, ended = false;
    while (good && !ended && description.length)
        good = byte_description_read(table, value_take_line(&description), &ended, error);
    stream_close(readme);
    table_note(table, "the columns are as the ReadMe in the same folder describes them");
    return good && (ended || failure(error, "its description in the ReadMe is truncated; fetch "
                                            "the ReadMe again"));
}

const struct table_format cds_format = {
    .name = "CDS table",
    .place_word = "line",
    .open = open_cds,
    .next = fixed_width_next,
    .close = fixed_width_close,
};
