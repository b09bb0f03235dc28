#include "ui/session/frontend.h"

void result_render(struct result *result, bool last, struct text *out)
{
    /* Text without a table, as that of the help, is the same in every format. */
    bool shows_text =
        result->display.bytes && (result->format == FORMAT_TABLE || !result->data.column_count);
    if (shows_text) {
        text_append_printable(out, result->display.bytes, true);
        grid_keep_rows(&result->data, 0);
    } else {
        grid_render(&result->data, result->format, last, out);
    }
    out->failed |= result->display.failed;
    text_truncate(&result->display, 0);
}

void result_free(struct result *result)
{
    grid_free(&result->data);
    text_free(&result->display);
    text_free(&result->notes);
    text_free(&result->asides);
    for (size_t i = 0; i < result->about.fact_count; i++)
        text_free(&result->about.values[i]);
    result->about = (struct table_about){0};
    figure_free(&result->figure);
}
