#include "table/write/format.h"

#include <ctype.h>
#include <stdio.h>

void writer_add_header(struct table_writer *writer)
{
    writer->format->header(writer, writer->spec->spare_bytes, &writer->scratch);
    writer->header_size = writer->scratch.length;
}

bool writer_flush(struct table_writer *writer, struct error *error)
{
    struct text *scratch = &writer->scratch;
    if (scratch->failed)
        return memory_failure(error);
    bool ok = output_file_write(writer->file, scratch->bytes, scratch->length, error);
    text_truncate(scratch, 0);
    return ok;
}

void unit_append_spaced(struct text *out, const char *unit)
{
    for (const char *at = unit; *at; at++) {
        bool after_name = at > unit && isalpha((unsigned char)at[-1]);
        if (after_name && strncmp(at, "**", 2) == 0)
            at++;
        else
            text_append_bytes(out, *at == '.' && isalpha((unsigned char)at[1]) ? " " : at, 1);
    }
}

const char *spec_provenance(const struct table_spec *spec, const char *key)
{
    for (size_t i = 0; i < spec->provenance_count; i++)
        if (strcmp(spec->provenance[i].key, key) == 0)
            return spec->provenance[i].value;
    return NULL;
}

void spec_each_fact(const struct table_spec *spec, fact_writer *append, struct text *out)
{
    for (size_t i = 0; i < spec->provenance_count; i++)
        append(out, spec->provenance[i].key, spec->provenance[i].value);
    if (spec->frame && !spec_provenance(spec, "frame"))
        append(out, "frame", spec->frame);
    if (spec->epoch > 0 && !spec_provenance(spec, "epoch"))
        append(out, "epoch", epoch_spell(spec->epoch).text);
}

struct number_text epoch_spell(double epoch)
{
    struct number_text spelled;
    snprintf(spelled.text, sizeof spelled.text, "J%.24s%s", number_exact(epoch).text,
             epoch == floor(epoch) ? ".0" : "");
    return spelled;
}
