#include "server/store/catalog.h"

#include "server/store/files.h"
#include "server/store/names.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct name_file {
    char name[LONGEST_MAP_NAME + 1], id[MAP_ID_LENGTH + 1];
} name_file;

typedef struct scan {
    catalog *all;
    const store *store;
    DIR *folder;
    size_t name_file_count;
} scan;

/* Makes room for item number `count`, by doubling at each power of two. NULL if memory ran out. */
static void *with_room(void *items, size_t count, size_t size) {
    bool is_full = (count & (count - 1)) == 0;
    return is_full ? realloc(items, (count ? 2 * count : 1) * size) : items;
}

/* Copies the part before the suffix. False if the file has another suffix, or the part is long. */
static bool take_stem(char *stem, size_t room, const char *file, const char *suffix) {
    const char *dot = strrchr(file, '.');
    return dot && strcmp(dot, suffix) == 0 &&
           (size_t)snprintf(stem, room, "%.*s", (int)(dot - file), file) < room;
}

/* This and add_map() skip other files, and files that vanish meanwhile. */
static bool add_name(scan *s, const char *file) {
    name_file found;
    if (!take_stem(found.name, sizeof found.name, file, NAME_SUFFIX) ||
        !name_is_valid(found.name, strlen(found.name))) {
        return true;
    }
    if (!name_read(s->store, found.name, found.id)) {
        return errno == ENOENT || errno == EBADMSG;
    }
    name_file *files = with_room(s->all->name_files, s->name_file_count, sizeof found);
    if (files) {
        s->all->name_files = files;
        files[s->name_file_count++] = found;
    }
    return files;
}

static bool add_map(scan *s, const char *file) {
    map_listing found = {0};
    struct stat status;
    if (!take_stem(found.id, sizeof found.id, file, MAP_SUFFIX) || !map_id_is_valid(found.id)) {
        return true;
    }
    if (fstatat(dirfd(s->folder), file, &status, 0) != 0) {
        return errno == ENOENT;
    }
    found.bytes = (size_t)status.st_size;
    found.stored_at = status.st_mtime;
    map_listing *maps = with_room(s->all->maps, s->all->map_count, sizeof found);
    if (maps) {
        s->all->maps = maps;
        maps[s->all->map_count++] = found;
    }
    return maps;
}

static bool add_each(scan *s, bool (*add)(scan *, const char *)) {
    const struct dirent *entry = NULL;
    rewinddir(s->folder);
    do {
        errno = 0;
        entry = readdir(s->folder);
    } while (entry && add(s, entry->d_name));
    return !entry && errno == 0;
}

static int by_id_and_name(const void *left, const void *right) {
    const name_file *a = left;
    const name_file *b = right;
    int order = strcmp(a->id, b->id);
    return order ? order : strcmp(a->name, b->name);
}

static int by_id(const void *left, const void *right) {
    return strcmp(((const map_listing *)left)->id, ((const map_listing *)right)->id);
}

static int by_age(const void *left, const void *right) {
    const map_listing *a = left;
    const map_listing *b = right;
    if (a->stored_at != b->stored_at) {
        return a->stored_at < b->stored_at ? -1 : 1;
    }
    return by_id(a, b);
}

static bool attach_names(catalog *all, size_t file_count) {
    if (file_count == 0 || all->map_count == 0) {
        return true;
    }
    all->names = malloc(file_count * sizeof *all->names);
    if (!all->names) {
        errno = ENOMEM; /* with -fno-math-errno, gcc takes it that malloc() leaves errno alone */
        return false;
    }
    qsort(all->name_files, file_count, sizeof *all->name_files, by_id_and_name);
    qsort(all->maps, all->map_count, sizeof *all->maps, by_id);
    const name_file *file = all->name_files;
    const name_file *end = file + file_count;
    for (map_listing *map = all->maps; map < all->maps + all->map_count; map++) {
        map->names = all->names + all->name_count;
        for (; file < end && strcmp(file->id, map->id) <= 0; file++) {
            if (strcmp(file->id, map->id) == 0) {
                all->names[all->name_count++] = file->name;
                map->name_count++;
            }
        }
    }
    return true;
}

/* Leaves the reason for a failure in errno. */
static bool scan_folder(catalog *all, const store *s) {
    memset(all, 0, sizeof *all);
    scan progress = {.all = all, .store = s, .folder = opendir(s->folder)};
    if (!progress.folder) {
        return errno == ENOENT;
    }
    /* A map is written before its name. So reading names first misses none during an upload. */
    bool complete = add_each(&progress, add_name) && add_each(&progress, add_map) &&
                    attach_names(all, progress.name_file_count);
    int reason = errno;
    closedir(progress.folder);
    errno = reason;
    return complete;
}

bool catalog_read(catalog *all, const store *s, problem *failure) {
    for (int tries = 0; !scan_folder(all, s);) {
        if (!file_should_retry(&tries)) {
            return folder_fail(failure, "list the maps");
        }
        catalog_free(all);
    }
    if (all->map_count > 0) {
        qsort(all->maps, all->map_count, sizeof *all->maps, by_age);
    }
    return true;
}

void catalog_free(catalog *all) {
    free(all->maps);
    free((void *)all->names);
    free(all->name_files);
}
