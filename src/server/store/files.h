/* Whole files and folders. Every call that fails leaves the reason in errno. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* From malloc, with room for a NUL. A file of more than `limit` bytes fails with EFBIG. */
char *file_read(const char *path, size_t limit, size_t *length);
/* Writes `draft`, syncs it and renames it: `path` is whole or untouched, whenever power fails. */
bool file_replace(const char *path, const char *draft, const void *bytes, size_t length);
/* Returns a descriptor that excludes other threads and processes until closed, or -1. */
int file_lock(const char *path);

bool directory_create(const char *path);
/* Makes renames and removals in the folder durable. */
bool directory_sync(const char *path);
