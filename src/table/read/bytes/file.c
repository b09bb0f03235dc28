/* Bytes from a file, a pipe or standard input. */
#include "table/read/bytes/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATIENCE_MS = 50 };

struct file {
    int descriptor;
    const struct progress *progress;
};

static bool read_file(void *state, char *bytes, size_t room, size_t *count, struct error *error)
{
    const struct file *file = state;
    for (;;) {
        struct pollfd watched = {.fd = file->descriptor, .events = POLLIN};
        int ready = poll(&watched, 1, PATIENCE_MS);
        ssize_t got = ready > 0 ? read(file->descriptor, bytes, room) : -1;
        if (got >= 0) {
            *count = (size_t)got;
            return true;
        }
        if (ready != 0 && errno != EINTR && errno != EAGAIN)
            return failure(error, "cannot read it: %s", strerror(errno));
        if (!progress_report(file->progress, "waiting for input", 0, 0, error))
            return false;
    }
}

static void close_file(void *state)
{
    struct file *file = state;
    if (file->descriptor >= 0)
        close(file->descriptor);
    free(file);
}

static bool open_file(struct file *file, const char *path, double *size, struct error *error)
{
    /* Without O_NONBLOCK, opening a named pipe would wait for its writer beyond cancelling. */
    file->descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                              : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    if (file->descriptor < 0 || fstat(file->descriptor, &status) != 0)
        return failure(error, "cannot open it: %s", strerror(errno));
    if (S_ISDIR(status.st_mode))
        return failure(error, "it is a directory; name the files in it");
    *size = S_ISREG(status.st_mode) && status.st_size > 0 ? (double)status.st_size : NAN;
    return true;
}

struct stream *stream_open_file(const char *path, const struct progress *progress,
                                struct error *error)
{
    struct file *file = malloc(sizeof *file);
    if (!file) {
        (void)memory_failure(error);
        return NULL;
    }
    file->progress = progress;
    double size;
    if (!open_file(file, path, &size, error)) {
        close_file(file);
        return NULL;
    }
    struct stream *stream =
        stream_new((struct byte_source){read_file, close_file, file}, size, progress, error);
    if (stream && strcmp(path, "-") != 0)
        stream->path = strdup(path);
    return stream;
}
