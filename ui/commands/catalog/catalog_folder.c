/* --output-dir. Beside each finished output lies a hidden stamp, which says what it was made from
 * and how. An output is skipped only if the stamp that it would get now is the one that it has. */
#include "base/output_file.h"
#include "ui/commands/catalog/catalog_order.h"
#include "ui/commands/samples/files.h"
#include "ui/output/prose.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct input_file {
    const char *path;
    struct text stem;
};

struct delivery {
    struct catalog_order *order;
    const char *folder, *extension;
    const struct progress *progress;
    int64_t made, skipped, due;
};

static int by_stem(const void *a, const void *b)
{
    return strcmp(text_string(&((const struct input_file *)a)->stem),
                  text_string(&((const struct input_file *)b)->stem));
}

/* By name, so that every shard deals them out alike, however its shell ordered them. */
static bool sort_inputs(const struct stream_input *input, struct input_file *files,
                        struct error *error)
{
    for (size_t i = 0; i < input->path_count; i++) {
        files[i].path = input->paths[i];
        append_file_stem(&files[i].stem, input->paths[i]);
        if (strcmp(input->paths[i], "-") == 0)
            return usage_failure(error,
                                 "--output-dir needs named files; for standard input use -o");
    }
    qsort(files, input->path_count, sizeof *files, by_stem);
    for (size_t i = 1; i < input->path_count; i++)
        if (by_stem(&files[i - 1], &files[i]) == 0)
            return usage_failure(error, "%s and %s would have the same output; rename one",
                                 files[i - 1].path, files[i].path);
    return true;
}

static void write_stamp(const struct catalog_order *order, const struct stat *input,
                        const struct stat *output, struct text *stamp)
{
    const struct read_options *options = &order->input.options;
    text_truncate(stamp, 0);
    for (size_t i = 0; i < order->spec.provenance_count; i++)
        text_printf(stamp, "%s: %s\n", order->provenance[i].key, order->provenance[i].value);
    for (size_t i = 0; i < options->column_count; i++)
        text_printf(stamp, "column: %s\n", options->columns[i]);
    text_printf(stamp, "columns: %zu\nnumber rows: %d\ninput: %lld bytes, changed at %lld.%09ld\n",
                order->layout.count, options->number_rows, (long long)input->st_size,
                (long long)input->st_mtim.tv_sec, input->st_mtim.tv_nsec);
    text_printf(stamp, "output: %lld bytes\n", (long long)output->st_size);
}

static bool file_holds(const char *path, const struct text *contents)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return false;
    size_t same = 0;
    while (same < contents->length && getc(file) == (unsigned char)contents->bytes[same])
        same++;
    bool holds = same == contents->length && getc(file) == EOF;
    fclose(file);
    return holds;
}

/* The stamp goes first and comes last, so that a kill in between leaves an output without one. */
static bool make_output(struct delivery *delivery, const char *source, const char *path,
                        const char *stamp_path, struct text *stamp, struct error *error)
{
    struct catalog_order *order = delivery->order;
    struct stat input, output;
    if (stat(source, &input) != 0)
        return failure(error, "cannot read %s: %s", source, strerror(errno));
    if (stat(path, &output) == 0) {
        write_stamp(order, &input, &output, stamp);
        if (file_holds(stamp_path, stamp)) {
            delivery->skipped++;
            return true;
        }
    }
    struct stream_input one = {&source, 1, order->input.options};
    if (!check_not_an_input(path, &order->input, error))
        return false;
    unlink(stamp_path);
    if (!catalog_order_to_file(order, &one, (struct shard){0, 1}, path, error))
        return false;
    if (stat(path, &output) != 0)
        return failure(error, "cannot find %s again: %s", path, strerror(errno));
    write_stamp(order, &input, &output, stamp);
    delivery->made++;
    return output_file_save(stamp_path, stamp->bytes, stamp->length, error);
}

static bool deliver(struct delivery *delivery, const struct input_file *file, struct error *error)
{
    struct text path = {0}, stamp_path = {0}, stamp = {0};
    const char *stem = text_string(&file->stem);
    text_printf(&path, "%s/%s.%s", delivery->folder, stem, delivery->extension);
    text_printf(&stamp_path, "%s/.%s.%s.done", delivery->folder, stem, delivery->extension);
    bool ok = make_output(delivery, file->path, text_string(&path), text_string(&stamp_path),
                          &stamp, error);
    text_free(&path);
    text_free(&stamp_path);
    text_free(&stamp);
    return ok;
}

/* Restates one file's progress as that of the whole shard. */
static bool report_files(void *context, const char *task, double done, double total)
{
    const struct delivery *delivery = context;
    double files = (double)(delivery->made + delivery->skipped) + (total > 0 ? done / total : 0);
    return progress_report(delivery->progress, task, files, (double)delivery->due,
                           &(struct error){0});
}

bool catalog_order_to_folder(struct catalog_order *order, const char *folder, const char *extension,
                             struct error *error)
{
    size_t count = order->input.path_count;
    struct input_file *files = calloc(count, sizeof *files);
    if (!files)
        return memory_failure(error);
    struct delivery delivery = {order, folder, extension, order->study.progress, 0, 0, 0};
    for (size_t i = 0; i < count; i++)
        delivery.due += shard_has(order->shard, (int64_t)i);

    struct progress progress = {report_files, &delivery};
    order->study.progress = &progress;
    bool ok = sort_inputs(&order->input, files, error) && make_folders(folder, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = !shard_has(order->shard, (int64_t)i) || deliver(&delivery, &files[i], error);
    order->study.progress = delivery.progress;

    if (ok || delivery.made)
        text_printf(order->study.notes, "%s written in %s; %s already finished\n",
                    number_counted(delivery.made, "file").text, folder,
                    number_grouped(delivery.skipped).text);
    for (size_t i = 0; i < count; i++)
        text_free(&files[i].stem);
    free(files);
    return ok;
}
