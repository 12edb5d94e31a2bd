#include "server/store/store.h"

#include "server/store/files.h"
#include "server/store/names.h"
#include "server/store/quota.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LARGEST_FILE ((size_t)1 << 32)

static bool fail_as_unknown(problem *failure, const char *reference) {
    problem_set(failure, PROBLEM_UNKNOWN_MAP, "",
                "No stored map has the id or name \"%.80s\". Upload it with POST /maps, or pick "
                "one from GET /maps; an id has all %d characters.",
                reference, MAP_ID_LENGTH);
    return false;
}

static bool fail_on_file(problem *failure, const char *action, const char *reference) {
    return errno == ENOENT ? fail_as_unknown(failure, reference) : folder_fail(failure, action);
}

bool store_prepare(const store *s, problem *failure) {
    return directory_create(s->folder) || folder_fail(failure, "create the data folder");
}

/* A reference becomes part of a path, so nothing but an id or a name may pass. */
static bool has_file(const store *s, const char *reference, problem *failure) {
    bool is_id = map_id_is_valid(reference);
    if (!is_id && !name_is_valid(reference, strlen(reference))) {
        return fail_as_unknown(failure, reference);
    }
    file_path path;
    return file_exists(folder_path(&path, s, reference, is_id ? MAP_SUFFIX : NAME_SUFFIX)) ||
           fail_on_file(failure, "look for the map", reference);
}

static bool follow_name(const store *s, const char *name, char *id, problem *failure) {
    if (name_read(s, name, id)) {
        return true;
    }
    if (errno != EBADMSG) {
        return fail_on_file(failure, "read the name", name);
    }
    problem_set(failure, PROBLEM_STORAGE_FAILURE, "",
                "The file of the name \"%s\" is damaged. Upload the map again with ?name=%s.", name,
                name);
    return false;
}

bool store_find(const store *s, const char *reference, char id[MAP_ID_LENGTH + 1],
                problem *failure) {
    if (map_id_is_valid(reference)) {
        memcpy(id, reference, MAP_ID_LENGTH + 1);
        return has_file(s, id, failure);
    }
    if (!has_file(s, reference, failure) || !follow_name(s, reference, id, failure)) {
        return false;
    }
    bool found = has_file(s, id, failure);
    if (!found && failure->code == PROBLEM_UNKNOWN_MAP) {
        problem_set(failure, PROBLEM_UNKNOWN_MAP, "",
                    "The name \"%s\" points at map %s, which was deleted. Upload a map with "
                    "POST /maps?name=%s.",
                    reference, id, reference);
    }
    return found;
}

map_spec *store_get(const store *s, const char *id, problem *failure) {
    file_path path;
    size_t length = 0;
    char *bytes = file_read(folder_path(&path, s, id, MAP_SUFFIX), LARGEST_FILE, &length);
    if (!bytes) {
        fail_on_file(failure, "read the map", id);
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

/* A descriptor to close, or -1. */
static int lock_folder(const store *s, problem *failure) {
    file_path path;
    int lock = file_lock(folder_path(&path, s, "", ".lock"));
    if (lock < 0) {
        folder_fail(failure, "lock the data folder");
    }
    return lock;
}

static bool remove_map(const store *s, const char *id, problem *failure) {
    return (folder_remove(s, id, NAMED_SUFFIX) && folder_remove(s, id, MAP_SUFFIX)) ||
           folder_fail(failure, "delete the map");
}

static bool remove_name(const store *s, const char *name, problem *failure) {
    return folder_remove(s, name, NAME_SUFFIX) || folder_fail(failure, "delete the name");
}

static bool remove_with_names(const store *s, const map_listing *map, problem *failure) {
    for (size_t i = 0; i < map->name_count; i++) {
        if (!remove_name(s, map->names[i], failure)) {
            return false;
        }
    }
    return remove_map(s, map->id, failure);
}

/* By an upload without a name. If the mark cannot be read, keeping the map loses nothing. */
static bool is_pinned(const store *s, const map_listing *map) {
    file_path mark;
    return !file_exists(folder_path(&mark, s, map->id, NAMED_SUFFIX));
}

/* The map that goes with the reference; NULL if there is none, or a name leaves it in use. */
static const map_listing *map_to_remove(const store *s, const catalog *all, const char *reference) {
    for (size_t i = 0; i < all->map_count; i++) {
        const map_listing *map = &all->maps[i];
        if (strcmp(map->id, reference) == 0 ||
            (map->name_count == 1 && strcmp(map->names[0], reference) == 0 && !is_pinned(s, map))) {
            return map;
        }
    }
    return NULL;
}

static bool remove_while_locked(const store *s, const char *reference, char *removed,
                                problem *failure) {
    catalog all;
    bool done = catalog_read(&all, s, failure) && has_file(s, reference, failure);
    const map_listing *map = done ? map_to_remove(s, &all, reference) : NULL;
    if (map) {
        memcpy(removed, map->id, sizeof map->id);
        done = remove_with_names(s, map, failure);
    } else {
        done = done && remove_name(s, reference, failure);
    }
    catalog_free(&all);
    return done && folder_commit(s, failure);
}

bool store_remove(const store *s, const char *reference, char removed[MAP_ID_LENGTH + 1],
                  problem *failure) {
    *removed = '\0';
    /* Looking first gives a missing or read-only folder the plainer error. */
    int lock = has_file(s, reference, failure) ? lock_folder(s, failure) : -1;
    if (lock < 0) {
        return false;
    }
    bool done = remove_while_locked(s, reference, removed, failure);
    close(lock);
    return done;
}

typedef enum copy_state { COPY_NONE, COPY_DAMAGED, COPY_INTACT } copy_state;

static bool inspect_copy(const store *s, const map_spec *spec, copy_state *copy, problem *failure) {
    file_path path;
    size_t length = 0;
    char *old = file_read(folder_path(&path, s, spec->id, MAP_SUFFIX), spec->length, &length);
    if (!old) {
        *copy = errno == ENOENT ? COPY_NONE : COPY_DAMAGED;
        return errno != ENOMEM || folder_fail(failure, "read the map");
    }
    bool same = length == spec->length && memcmp(old, spec->bytes, length) == 0;
    *copy = same ? COPY_INTACT : COPY_DAMAGED;
    free(old);
    return true;
}

/* An upload without a name takes the mark away, so that the map stays until it is deleted. */
static bool write_map(const store *s, const map_spec *spec, copy_state copy, bool is_named,
                      problem *failure) {
    bool written =
        (is_named || folder_remove(s, spec->id, NAMED_SUFFIX)) &&
        (copy == COPY_INTACT || folder_write(s, spec->id, MAP_SUFFIX, spec->bytes, spec->length)) &&
        (copy != COPY_NONE || !is_named || folder_write(s, spec->id, NAMED_SUFFIX, "", 0));
    /* Also an intact copy is committed, since its writer may have died before this step. */
    return (written || folder_fail(failure, "write the map")) && folder_commit(s, failure);
}

static bool move_name(const store *s, const char *name, const char *id, problem *failure) {
    char left[MAP_ID_LENGTH + 1];
    file_path mark;
    if (name_read(s, name, left)) {
        /* The time only orders evictions, and not every map has a mark: this may fail. */
        utimensat(AT_FDCWD, folder_path(&mark, s, left, NAMED_SUFFIX), NULL, 0);
    }
    return (name_write(s, name, id) || folder_fail(failure, "write the name")) &&
           folder_commit(s, failure);
}

static bool evict(const store *s, evictions to_go, problem *failure) {
    for (size_t i = 0; i < to_go.count; i++) {
        if (!remove_map(s, to_go.items[i].map->id, failure)) {
            return false;
        }
    }
    return to_go.count == 0 || folder_commit(s, failure);
}

/* Evicting comes last, so that an upload that fails loses nothing. */
static bool put_while_locked(const store *s, const map_spec *spec, const char *name, bool *created,
                             problem *failure) {
    copy_state copy = COPY_NONE;
    catalog all = {0};
    evictions to_go = {0};
    bool stored = inspect_copy(s, spec, &copy, failure) && catalog_read(&all, s, failure) &&
                  (!name || quota_admit_name(s, &all, name, failure)) &&
                  (copy == COPY_INTACT || quota_admit_map(s, &all, spec, name, &to_go, failure)) &&
                  write_map(s, spec, copy, name != NULL, failure) &&
                  (!name || move_name(s, name, spec->id, failure)) && evict(s, to_go, failure);
    *created = copy != COPY_INTACT;
    free(to_go.items);
    catalog_free(&all);
    return stored;
}

bool store_put(const store *s, const map_spec *spec, const char *name, bool *created,
               problem *failure) {
    int lock = store_prepare(s, failure) ? lock_folder(s, failure) : -1;
    if (lock < 0) {
        return false;
    }
    bool stored = put_while_locked(s, spec, name, created, failure);
    close(lock);
    return stored;
}
