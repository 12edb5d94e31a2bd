/* The data folder, which replicas may share, and its files:
 *
 *   ID.map     a map
 *   NAME.name  the id that a name points at, and a newline
 *   ID.named   empty: the map was only ever uploaded with a name, so it may go once none points at
 *              it. The file's time is when a name last left the map.
 *   .lock      held by the one writer among all replicas
 *   .draft     the file that is being written
 *
 * Release 1.0.0 looks only at the first kind and the last two. */
#pragma once

#include "json/syntax/problem.h"

#include <limits.h>

#define MAP_SUFFIX ".map"
#define NAME_SUFFIX ".name"
#define NAMED_SUFFIX ".named"

typedef struct store {
    char folder[PATH_MAX - 128]; /* leaves room for a file's name */
    size_t byte_quota, map_quota, name_quota;
} store;

typedef struct file_path {
    char text[PATH_MAX];
} file_path;

/* `stem` must be a valid id or name, or empty. Returns the path's text. */
const char *folder_path(file_path *path, const store *s, const char *stem, const char *suffix);

/* These are for the holder of the lock, and leave the reason for a failure in errno. */
bool folder_write(const store *s, const char *stem, const char *suffix, const void *bytes,
                  size_t length);
/* Succeeds too if there is no such file. */
bool folder_remove(const store *s, const char *stem, const char *suffix);

/* Makes the changes so far durable. */
bool folder_commit(const store *s, problem *failure);
/* Explains errno as the reason why `action` could not be done, and returns false. */
bool folder_fail(problem *failure, const char *action);
