/* Whole files and folders. Every call that fails leaves the reason in errno, and none gives
 * up at the first ESTALE. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <sys/stat.h>

/* For the loop around a step that has just failed: whether to take it again from its path. NFS
 * gives ESTALE for a file that another machine has replaced or removed. Start *tries at 0. */
bool file_should_retry(int *tries);

bool file_exists(const char *path);
bool file_status(const char *path, struct stat *status);
/* Succeeds too if there is no such file. */
bool file_remove(const char *path);
/* From malloc, with room for a NUL. A file of more than `limit` bytes fails with EFBIG. */
char *file_read(const char *path, size_t limit, size_t *length);
/* Writes `draft`, syncs it and renames it: `path` is whole or untouched, whenever power fails. */
bool file_replace(const char *path, const char *draft, const void *bytes, size_t length);
/* Returns a descriptor that excludes other threads and processes until closed, or -1. */
int file_lock(const char *path);

bool directory_create(const char *path);
/* Makes renames and removals in the folder durable. */
bool directory_sync(const char *path);
