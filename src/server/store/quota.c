#include "server/store/quota.h"

#include "server/store/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct usage {
    size_t maps, bytes;
} usage;

bool quota_admit_name(const store *s, const catalog *all, const char *name, problem *failure) {
    for (size_t i = 0; i < all->name_count; i++) {
        if (strcmp(all->names[i], name) == 0) {
            return true;
        }
    }
    if (all->name_count >= s->name_quota) {
        problem_set(failure, PROBLEM_QUOTA_EXCEEDED, "",
                    "With this name the store would hold %zu names, and --max-map-names allows "
                    "%zu. Delete one with DELETE /maps/{name}, or raise the limit.",
                    all->name_count + 1, s->name_quota);
        return false;
    }
    return true;
}

static bool fits(const store *s, usage used) {
    return used.maps <= s->map_quota && used.bytes <= s->byte_quota;
}

static usage usage_with(const catalog *all, const map_spec *spec) {
    usage used = {.maps = 1, .bytes = spec->length};
    for (size_t i = 0; i < all->map_count; i++) {
        if (strcmp(all->maps[i].id, spec->id) != 0) {
            used.maps++;
            used.bytes += all->maps[i].bytes;
        }
    }
    return used;
}

static int by_time(const void *left, const void *right) {
    const eviction *a = left;
    const eviction *b = right;
    return (a->superseded_at > b->superseded_at) - (a->superseded_at < b->superseded_at);
}

/* Lists the maps that are superseded once `name` has moved, in the order in which they go. */
static size_t list_superseded(const store *s, const catalog *all, const map_spec *spec,
                              const char *name, eviction *found) {
    size_t count = 0;
    for (size_t i = 0; i < all->map_count; i++) {
        const map_listing *map = &all->maps[i];
        bool loses_name = name && map->name_count == 1 && strcmp(map->names[0], name) == 0;
        file_path path;
        struct stat mark;
        if ((map->name_count == 0 || loses_name) && strcmp(map->id, spec->id) != 0 &&
            file_status(folder_path(&path, s, map->id, NAMED_SUFFIX), &mark)) {
            double left_at = (double)mark.st_mtim.tv_sec + 1e-9 * (double)mark.st_mtim.tv_nsec;
            found[count++] = (eviction){map, loses_name ? INFINITY : left_at};
        }
    }
    qsort(found, count, sizeof *found, by_time);
    return count;
}

static bool refuse(const store *s, usage used, problem *failure) {
    bool too_many = used.maps > s->map_quota;
    problem_set(failure, PROBLEM_QUOTA_EXCEEDED, "",
                "With this map the store would hold %zu %s, and %s allows %zu. Delete maps "
                "with DELETE /maps/{id}, or raise the limit.",
                too_many ? used.maps : used.bytes, too_many ? "maps" : "bytes",
                too_many ? "--max-stored-maps" : "--max-store-bytes",
                too_many ? s->map_quota : s->byte_quota);
    return false;
}

bool quota_admit_map(const store *s, const catalog *all, const map_spec *spec, const char *name,
                     evictions *to_go, problem *failure) {
    *to_go = (evictions){0};
    usage used = usage_with(all, spec);
    if (fits(s, used)) {
        return true;
    }
    to_go->items = malloc((all->map_count + 1) * sizeof *to_go->items);
    if (!to_go->items) {
        return folder_fail(failure, "make room");
    }
    size_t superseded = list_superseded(s, all, spec, name, to_go->items);
    while (!fits(s, used) && to_go->count < superseded) {
        used.maps--;
        used.bytes -= to_go->items[to_go->count++].map->bytes;
    }
    return fits(s, used) || refuse(s, used, failure);
}
