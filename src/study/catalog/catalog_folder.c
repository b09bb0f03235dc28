/* Beside each finished output lies a hidden stamp, which says what it was made from and how. An
 * output is skipped only if the stamp that it would get now is the one that it has. */
#include "study/catalog/catalog_folder.h"

#include "base/number.h"
#include "base/output_file.h"
#include "base/system.h"
#include "study/input_paths.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct part {
    const char *input;
    struct stat input_status; /* from before it was read */
    struct text stem, path, stamp_path;
    bool is_made;
};

struct folder {
    const struct catalog_layout *layout;
    struct text settings; /* the start of every stamp */
    size_t count;
    struct part *parts;
    size_t due_count;
    struct part **due;
    const char **due_inputs;
    int64_t finished_before;
};

static int by_stem(const void *a, const void *b)
{
    return strcmp(text_string(&((const struct part *)a)->stem),
                  text_string(&((const struct part *)b)->stem));
}

/* Sorted by name, so that every shard deals them out alike, however its shell ordered them. */
static bool name_parts(struct folder *folder, const char *const *inputs, const char *path,
                       const char *extension, struct error *error)
{
    for (size_t i = 0; i < folder->count; i++) {
        struct part *part = &folder->parts[i];
        part->input = inputs[i];
        if (strcmp(part->input, "-") == 0)
            return usage_failure(error,
                                 "--output-dir needs named files; for standard input use -o");
        append_file_stem(&part->stem, part->input);
        const char *stem = text_string(&part->stem);
        text_printf(&part->path, "%s/%s.%s", path, stem, extension);
        text_printf(&part->stamp_path, "%s/.%s.%s.done", path, stem, extension);
    }
    qsort(folder->parts, folder->count, sizeof *folder->parts, by_stem);
    for (const struct part *part = folder->parts + 1; part < folder->parts + folder->count; part++)
        if (by_stem(part - 1, part) == 0)
            return usage_failure(error, "%s and %s would have the same output; rename one",
                                 part[-1].input, part->input);
    return true;
}

/* The 64-bit FNV-1a hash. */
static unsigned long long fingerprint(const void *bytes, size_t count)
{
    uint64_t hash = UINT64_C(14695981039346656037);
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(1099511628211);
    return hash;
}

static void spell_settings(struct folder *folder, const struct read_options *options)
{
    const struct prior_table *table = folder->layout->study->prior.table;
    catalog_settings_spell(folder->layout, &folder->settings);
    if (table)
        text_printf(&folder->settings, "prior table: %016llx\n", fingerprint(table, sizeof *table));
    text_printf(&folder->settings, "columns: %zu\nreading: ", folder->layout->count);
    read_options_spell(options, &folder->settings);
}

/* False if the output does not exist. */
static bool spell_stamp(const struct folder *folder, const struct part *part, struct text *stamp)
{
    const struct stat *input = &part->input_status;
    struct stat output;
    if (stat(text_string(&part->path), &output) != 0)
        return false;
    text_printf(stamp, "%s\ninput: %lld bytes, changed at %lld.%09ld\noutput: %lld bytes\n",
                text_string(&folder->settings), (long long)input->st_size,
                (long long)system_modified(input).tv_sec, system_modified(input).tv_nsec,
                (long long)output.st_size);
    return true;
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

static bool is_finished(const struct folder *folder, const struct part *part)
{
    struct text stamp = {0};
    bool is_stamped =
        spell_stamp(folder, part, &stamp) && file_holds(text_string(&part->stamp_path), &stamp);
    text_free(&stamp);
    return is_stamped;
}

static bool find_due_parts(struct folder *folder, const struct stream_input *input,
                           struct shard shard, struct error *error)
{
    for (size_t i = 0; i < folder->count; i++) {
        struct part *part = &folder->parts[i];
        if (!shard_has(shard, (int64_t)i))
            continue;
        if (stat(part->input, &part->input_status) != 0)
            return failure(error, "cannot read %s: %s", part->input, strerror(errno));
        if (is_finished(folder, part)) {
            folder->finished_before++;
            continue;
        }
        if (!check_not_an_input(text_string(&part->path), input, error))
            return false;
        folder->due_inputs[folder->due_count] = part->input;
        folder->due[folder->due_count++] = part;
    }
    return true;
}

/* The stamp goes first and comes last, so that a kill in between leaves an output without one. */
static struct catalog_output *open_part(void *context, size_t input, struct error *error)
{
    const struct folder *folder = context;
    const struct part *part = folder->due[input];
    unlink(text_string(&part->stamp_path));
    return catalog_output_to_file(folder->layout, text_string(&part->path), error);
}

static bool stamp_part(void *context, size_t input, struct error *error)
{
    const struct folder *folder = context;
    struct part *part = folder->due[input];
    struct text stamp = {0};
    part->is_made =
        spell_stamp(folder, part, &stamp)
            ? output_file_save(text_string(&part->stamp_path), stamp.bytes, stamp.length, error)
            : failure(error, "cannot find %s again: %s", text_string(&part->path), strerror(errno));
    text_free(&stamp);
    return part->is_made;
}

bool catalog_build_folder(const struct catalog_layout *layout, const struct stream_input *input,
                          struct shard shard, const char *path, const char *extension,
                          struct catalog_account *account, struct error *error)
{
    size_t count = input->path_count;
    struct folder folder = {.layout = layout,
                            .count = count,
                            .parts = calloc(count, sizeof *folder.parts),
                            .due = calloc(count, sizeof(struct part *)),
                            .due_inputs = calloc(count, sizeof *folder.due_inputs)};
    spell_settings(&folder, &input->options);
    bool ok = ((folder.parts && folder.due && folder.due_inputs) || memory_failure(error)) &&
              name_parts(&folder, input->paths, path, extension, error) &&
              find_due_parts(&folder, input, shard, error) && make_folders(path, error);
    struct stream_input due = {folder.due_inputs, folder.due_count, input->options};
    ok = ok &&
         catalog_build_parts(layout, &due, &(struct catalog_parts){open_part, stamp_part, &folder},
                             account, error);
    int64_t made = 0;
    for (size_t i = 0; folder.parts && i < count; i++) {
        made += folder.parts[i].is_made;
        text_free(&folder.parts[i].stem);
        text_free(&folder.parts[i].path);
        text_free(&folder.parts[i].stamp_path);
    }
    if (ok || made)
        text_printf(layout->study->notes, "%s written in %s; %s already finished\n",
                    number_counted(made, "file").text, path,
                    number_grouped(folder.finished_before).text);
    text_free(&folder.settings);
    free(folder.parts);
    free(folder.due);
    free(folder.due_inputs);
    return ok;
}
