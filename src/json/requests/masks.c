#include "json/requests/masks.h"

#include "json/map/build.h"
#include "json/map/forms.h"
#include "json/syntax/fields.h"

#include <string.h>

#define ID_CHARACTERS "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ._-"

static _Noreturn void refuse_reference(const reader *r, const field *id, const char *text) {
    reader_fail(r, PROBLEM_UNKNOWN_MAP, id,
                "No map has the id or name \"%.80s\". Use a name, or all %d characters of an "
                "id, from GET /maps.",
                text, MAP_ID_LENGTH);
}

const char *read_map_reference(const reader *r, const field *id) {
    const char *text = field_string(r, id);
    size_t length = strlen(text);
    if (length == 0 || length > MAP_ID_LENGTH || text[strspn(text, ID_CHARACTERS)]) {
        refuse_reference(r, id, text);
    }
    return text;
}

static _Noreturn void fail_at(const reader *r, const field *at, problem failure) {
    reader_fail(r, failure.code, at, "%s", failure.detail);
}

static const tether_map *find_stored(const reader *r, const field *item) {
    field_expect_members(r, item, NAMES("map_id"));
    field id = field_required(r, item, "map_id", "the id or name of a stored grid");
    const char *reference = read_map_reference(r, &id);
    if (!r->finder) {
        refuse_reference(r, &id, reference);
    }
    const tether_map *map = r->finder->find(r->finder->context, reference, r->kept);
    if (!map) {
        fail_at(r, &id, *r->failure);
    }
    return map;
}

static void free_map(void *map) {
    tether_map_free(map);
}

static const tether_map *build_given(const reader *r, const field *item) {
    reader inner = *r;
    inner.kept = r->scratch;
    const char *pointer = scope_format(r->scratch, "/%s/%zu", item->parent->key, item->index);
    problem failure;
    tether_map *map = map_spec_build(map_read(&inner, item)->spec, r->limits, pointer, &failure);
    if (!map) {
        *r->failure = failure;
        scope_fail(r->scratch, TETHER_INVALID_MAP, "", "%s", failure.detail);
    }
    scope_defer(r->kept, free_map, map);
    return map;
}

tether_shape read_mask(const reader *r, const field *item) {
    if (r->system && r->system->in_degrees) {
        field_fail(r, item,
                   "is a grid, which has no place on a map in longitude and latitude. Give its "
                   "cells as `points` in degrees, or use a map with a projected `crs`.");
    }
    bool is_stored = field_has(r, item, "map_id");
    return tether_shape_of_grid(is_stored ? find_stored(r, item) : build_given(r, item), is_stored);
}
