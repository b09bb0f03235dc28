#include "study/prior_tables.h"

#include "astro/prior_file.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct entry {
    struct entry *next;
    struct prior_table *table;
    struct stat status;
    char path[];
};

static struct entry *newest;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static const struct entry *find(const char *path, const struct stat *now)
{
    const struct entry *entry = newest;
    while (entry && strcmp(entry->path, path) != 0)
        entry = entry->next;
    bool changed = entry && now &&
                   (now->st_ino != entry->status.st_ino || now->st_size != entry->status.st_size ||
                    now->st_mtime != entry->status.st_mtime);
    return changed ? NULL : entry;
}

static const struct entry *add(const char *path, const struct stat *status, struct error *error)
{
    struct prior_table *table = prior_file_read(path, error);
    if (!table)
        return NULL;
    struct entry *entry = malloc(sizeof *entry + strlen(path) + 1);
    if (!entry) {
        free(table);
        (void)memory_failure(error);
        return NULL;
    }
    *entry = (struct entry){newest, table, *status};
    memcpy(entry->path, path, strlen(path) + 1);
    return newest = entry;
}

const struct prior_table *prior_table_remembered(void *context, const char *path,
                                                 struct error *error)
{
    (void)context;
    struct stat status = {0};
    bool exists = stat(path, &status) == 0;
    pthread_mutex_lock(&lock);
    const struct entry *entry = find(path, exists ? &status : NULL);
    if (!entry)
        entry = add(path, &status, error);
    pthread_mutex_unlock(&lock);
    return entry ? entry->table : NULL;
}
