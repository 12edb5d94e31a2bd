/* Reads and changes the data folder. Writers take turns on a lock file, and readers need none. */
#include "server/store/store.h"

#include "server/store/files.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SUFFIX ".map"
#define LARGEST_FILE ((size_t)1 << 32)

typedef struct file_path {
    char text[PATH_MAX];
} file_path;

static const char *path_of(file_path *path, const store *s, const char *name, const char *suffix) {
    (void)snprintf(path->text, sizeof path->text, "%s/%.64s%.8s", s->folder, name, suffix);
    return path->text;
}

/* Explains errno, and returns false. */
static bool fail(problem *failure, const char *action) {
    char buffer[128];
    int reason = errno;
    const char *text = strerror_r(reason, buffer, sizeof buffer);
    if (reason == ENOMEM) {
        problem_set(failure, PROBLEM_OUT_OF_MEMORY, "", "Memory ran out. Try again.");
    } else if (reason == ENOSPC || reason == EDQUOT || reason == EFBIG) {
        problem_set(failure, PROBLEM_QUOTA_EXCEEDED, "",
                    "Could not %s: %s. Delete maps or free space on the disk of --data-dir.",
                    action, text);
    } else {
        problem_set(failure, PROBLEM_STORAGE_FAILURE, "",
                    "Could not %s: %s. Check that --data-dir is a folder the daemon may write to.",
                    action, text);
    }
    return false;
}

static bool fail_on_map(problem *failure, const char *action, const char *id) {
    if (errno != ENOENT) {
        return fail(failure, action);
    }
    problem_set(failure, PROBLEM_UNKNOWN_MAP, "",
                "No map %s is stored. Upload it with POST /maps, or pick one from GET /maps.", id);
    return false;
}

bool store_prepare(const store *s, problem *failure) {
    return folder_create(s->folder) || fail(failure, "create the data folder");
}

bool store_has(const store *s, const char *id, problem *failure) {
    file_path path;
    return access(path_of(&path, s, id, SUFFIX), F_OK) == 0 ||
           fail_on_map(failure, "look for the map", id);
}

map_spec *store_get(const store *s, const char *id, problem *failure) {
    file_path path;
    size_t length = 0;
    char *bytes = file_read(path_of(&path, s, id, SUFFIX), LARGEST_FILE, &length);
    if (!bytes) {
        fail_on_map(failure, "read the map", id);
        return NULL;
    }
    map_spec *spec = map_spec_decode(bytes, length, failure);
    free(bytes);
    if (spec && strcmp(spec->id, id) != 0) {
        free(spec);
        problem_set(failure, PROBLEM_STORAGE_FAILURE, "",
                    "The file of map %s is damaged. Upload the map again to repair it.", id);
        return NULL;
    }
    return spec;
}

bool store_remove(const store *s, const char *id, problem *failure) {
    file_path path;
    if (unlink(path_of(&path, s, id, SUFFIX)) != 0) {
        return fail_on_map(failure, "delete the map", id);
    }
    return folder_sync(s->folder) || fail(failure, "sync the data folder");
}

/* Skips other files, and maps that vanish meanwhile. */
static bool list_file(DIR *folder, const char *name, store_listing *listing) {
    map_listing map = {0};
    struct stat status;
    (void)snprintf(map.id, sizeof map.id, "%.*s", MAP_ID_LENGTH, name);
    if (!map_id_is_valid(map.id) || strcmp(name + MAP_ID_LENGTH, SUFFIX) != 0) {
        return true;
    }
    if (fstatat(dirfd(folder), name, &status, 0) != 0) {
        return errno == ENOENT;
    }
    if (listing->count == listing->capacity) {
        size_t capacity = 2 * listing->capacity + 16;
        map_listing *larger = realloc(listing->maps, capacity * sizeof *larger);
        if (!larger) {
            return false;
        }
        listing->maps = larger;
        listing->capacity = capacity;
    }
    map.bytes = (size_t)status.st_size;
    map.stored_at = status.st_mtime;
    listing->maps[listing->count++] = map;
    return true;
}

static int by_age(const void *left, const void *right) {
    const map_listing *a = left;
    const map_listing *b = right;
    if (a->stored_at != b->stored_at) {
        return a->stored_at < b->stored_at ? -1 : 1;
    }
    return strcmp(a->id, b->id);
}

bool store_list(const store *s, store_listing *listing, problem *failure) {
    *listing = (store_listing){0};
    DIR *folder = opendir(s->folder);
    if (!folder) {
        return errno == ENOENT || fail(failure, "list the maps");
    }
    const struct dirent *entry = NULL;
    do {
        errno = 0;
        entry = readdir(folder);
    } while (entry && list_file(folder, entry->d_name, listing));
    bool complete = (!entry && errno == 0) || fail(failure, "list the maps");
    closedir(folder);
    if (listing->count > 0) {
        qsort(listing->maps, listing->count, sizeof *listing->maps, by_age);
    }
    return complete;
}

static bool fits_quota(const store *s, const map_spec *spec, problem *failure) {
    store_listing listing;
    bool listed = store_list(s, &listing, failure);
    size_t count = 1;
    size_t bytes = spec->length;
    for (size_t i = 0; i < listing.count; i++) {
        if (strcmp(listing.maps[i].id, spec->id) != 0) {
            count++;
            bytes += listing.maps[i].bytes;
        }
    }
    free(listing.maps);
    bool too_many = count > s->map_quota;
    if (listed && (too_many || bytes > s->byte_quota)) {
        problem_set(failure, PROBLEM_QUOTA_EXCEEDED, "",
                    "With this map the store would hold %zu %s, and %s allows %zu. Delete maps "
                    "with DELETE /maps/{id}, or raise the limit.",
                    too_many ? count : bytes, too_many ? "maps" : "bytes",
                    too_many ? "--max-stored-maps" : "--max-store-bytes",
                    too_many ? s->map_quota : s->byte_quota);
        return false;
    }
    return listed;
}

static bool put_while_locked(const store *s, const map_spec *spec, bool *created,
                             problem *failure) {
    file_path path;
    file_path draft;
    size_t length = 0;
    char *old = file_read(path_of(&path, s, spec->id, SUFFIX), spec->length, &length);
    if (!old && errno == ENOMEM) {
        return fail(failure, "read the map");
    }
    *created = !old || length != spec->length || memcmp(old, spec->bytes, length) != 0;
    free(old);
    if (*created && !fits_quota(s, spec, failure)) {
        return false;
    }
    if (*created &&
        !file_replace(path.text, path_of(&draft, s, ".draft", ""), spec->bytes, spec->length)) {
        return fail(failure, "write the map");
    }
    /* Also for a known map, whose writer may have died before this step. */
    return folder_sync(s->folder) || fail(failure, "sync the data folder");
}

/* One writer at a time among all replicas keeps the quota exact, and lets them share one draft
 * file, so that crashes pile up no litter. */
bool store_put(const store *s, const map_spec *spec, bool *created, problem *failure) {
    if (!store_prepare(s, failure)) {
        return false;
    }
    file_path path;
    int lock = file_lock(path_of(&path, s, ".lock", ""));
    if (lock < 0) {
        return fail(failure, "lock the data folder");
    }
    bool stored = put_while_locked(s, spec, created, failure);
    close(lock);
    return stored;
}
