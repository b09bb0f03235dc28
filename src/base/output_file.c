#include "base/output_file.h"

#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct output_file {
    int descriptor;
    bool direct;           /* no regular file: there is nothing to rename */
    bool named_aside;      /* `aside` exists, and must go if the file is discarded */
    char path[PATH_MAX];   /* as the user gave it, for messages */
    char target[PATH_MAX]; /* with links followed, so that a link stays one */
    char aside[PATH_MAX + 32];
};

bool output_failure(const char *path, struct error *error)
{
    if (errno == EPIPE && strcmp(path, "-") == 0) { /* as in `| head`, which is no failure */
        error_set(error, ERROR_INTERRUPTED, "standard output was closed");
        return false;
    }
    const char *remedy = "";
    if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)
        remedy = "; free some space or write elsewhere";
    else if (errno == ENOENT)
        remedy = "; create its folder first";
    else if (errno == EACCES || errno == EROFS)
        remedy = "; choose a folder that you may write to";
    return failure(error, "cannot write %s: %s%s",
                   strcmp(path, "-") == 0 ? "to standard output" : path, strerror(errno), remedy);
}

static int open_nameless(const char *target)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", target);
    return system_open_nameless(dirname(copy));
}

static int open_descriptor(struct output_file *file)
{
    struct stat old;
    bool exists = stat(file->path, &old) == 0;
    bool standard_output = strcmp(file->path, "-") == 0;
    file->direct = standard_output || (exists && !S_ISREG(old.st_mode));
    if (standard_output)
        return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    if (file->direct)
        return open(file->path, O_WRONLY | O_CLOEXEC);
    if (exists && access(file->path, W_OK) != 0)
        return -1;

    if (!realpath(file->path, file->target))
        memcpy(file->target, file->path, sizeof file->target);
    snprintf(file->aside, sizeof file->aside, "%s.%ld.part", file->target, (long)getpid());
    int descriptor = open_nameless(file->target);
    if (descriptor < 0) {
        descriptor = open(file->aside, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        file->named_aside = descriptor >= 0;
    }
    if (descriptor >= 0 && exists)
        fchmod(descriptor, old.st_mode & 0777);
    return descriptor;
}

struct output_file *output_file_open(const char *path, struct error *error)
{
    struct output_file *file = calloc(1, sizeof *file);
    if (!file) {
        (void)memory_failure(error);
        return NULL;
    }
    errno = *path ? ENAMETOOLONG : EINVAL;
    bool fits = snprintf(file->path, sizeof file->path, "%s", path) < (int)sizeof file->path;
    file->descriptor = fits && *path ? open_descriptor(file) : -1;
    if (file->descriptor < 0) {
        output_failure(path, error);
        free(file);
        return NULL;
    }
    return file;
}

bool output_file_write(struct output_file *file, const void *bytes, size_t count,
                       struct error *error)
{
    for (size_t done = 0; done < count;) {
        ssize_t written = write(file->descriptor, (const char *)bytes + done, count - done);
        if (written < 0 && errno == EINTR) { /* by Ctrl-C, while a pipe's reader stalls */
            error_set(error, ERROR_INTERRUPTED, "interrupted");
            return false;
        }
        if (written < 0)
            return output_failure(file->path, error);
        done += (size_t)written;
    }
    return true;
}

bool output_file_patch(struct output_file *file, size_t offset, const void *bytes, size_t count,
                       struct error *error)
{
    return pwrite(file->descriptor, bytes, count, (off_t)offset) == (ssize_t)count ||
           output_failure(file->path, error);
}

bool output_file_commit(struct output_file *file, struct error *error)
{
    if (file->direct)
        return true;
    if (fsync(file->descriptor) != 0)
        return output_failure(file->path, error);
    if (!file->named_aside) {
        if (!system_name_file(file->descriptor, file->aside))
            return output_failure(file->path, error);
        file->named_aside = true;
    }
    if (rename(file->aside, file->target) != 0)
        return output_failure(file->path, error);
    file->named_aside = false;
    return true;
}

void output_file_free(struct output_file *file)
{
    if (!file)
        return;
    close(file->descriptor);
    if (file->named_aside)
        unlink(file->aside);
    free(file);
}

bool output_file_save(const char *path, const void *bytes, size_t count, struct error *error)
{
    struct output_file *file = output_file_open(path, error);
    bool ok =
        file && output_file_write(file, bytes, count, error) && output_file_commit(file, error);
    output_file_free(file);
    return ok;
}

bool make_folders(const char *path, struct error *error)
{
    char part[PATH_MAX];
    size_t length = strlen(path);
    if (length == 0 || length >= sizeof part)
        return failure(error, "cannot create the folder '%s': its name is empty or too long", path);
    for (size_t end = 1; end <= length; end++) {
        if (path[end] != '/' && path[end] != '\0')
            continue;
        memcpy(part, path, end);
        part[end] = '\0';
        struct stat found;
        if (mkdir(part, 0777) == 0)
            continue;
        int cause = errno == EEXIST ? ENOTDIR : errno;
        if (stat(part, &found) != 0 || !S_ISDIR(found.st_mode))
            return failure(error, "cannot create the folder %s: %s", part, strerror(cause));
    }
    return true;
}
