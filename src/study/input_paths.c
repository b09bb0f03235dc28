#include "study/input_paths.h"

#include "base/list.h"

#include <string.h>
#include <sys/stat.h>

bool check_not_an_input(const char *path, const struct stream_input *input, struct error *error)
{
    struct stat output, read;
    if (stat(path, &output) != 0 || !S_ISREG(output.st_mode))
        return true;
    for (size_t i = 0; i < input->path_count; i++)
        if (stat(input->paths[i], &read) == 0 && read.st_dev == output.st_dev &&
            read.st_ino == output.st_ino)
            return usage_failure(error, "%s is an input, and would be lost; write elsewhere", path);
    return true;
}

void append_file_stem(struct text *out, const char *path)
{
    static const char *const endings[] = {"gz",  "csv",  "tsv", "ecsv",    "txt", "dat", "fits",
                                          "fit", "json", "vot", "votable", "xml", NULL};
    const char *slash = strrchr(path, '/');
    size_t start = out->length;
    text_append(out, strcmp(path, "-") == 0 ? "stdin" : slash ? slash + 1 : path);
    for (const char *dot; (dot = strrchr(text_string(out) + start, '.')) &&
                          dot > out->bytes + start && list_find(endings, dot + 1) >= 0;)
        text_truncate(out, (size_t)(dot - out->bytes));
}
