#include "server/handlers/maps.h"

#include "server/handlers/map_cache.h"
#include "server/handlers/multipart.h"
#include "server/store/catalog.h"
#include "server/store/names.h"

#include <stdlib.h>
#include <string.h>

static map_spec *read_upload(call *c) {
    const input_limits *limits = &c->service->settings->input;
    if (!multipart_is_form(c->content_type, c->body)) {
        return map_spec_from_json(c->body.bytes, c->body.length, limits, &c->failure);
    }
    map_form form;
    if (!multipart_read_map(c->content_type, c->body, &form, &c->failure)) {
        return NULL;
    }
    if (form.json.bytes) {
        return map_spec_from_json(form.json.bytes, form.json.length, limits, &c->failure);
    }
    return map_spec_from_files(form.yaml.bytes, form.yaml.length, form.image.bytes,
                               form.image.length, limits, &c->failure);
}

static bool check_name(call *c) {
    if (c->name_count > 1) {
        problem_set(&c->failure, PROBLEM_INVALID_REQUEST, "",
                    "The query has `name` more than once. Upload the map once for each name.");
    } else if (c->name.bytes && !name_is_valid(c->name.bytes, c->name.length)) {
        problem_set(&c->failure, PROBLEM_INVALID_REQUEST, "",
                    "The query's `name` is \"%.80s\", but takes 1 to %d ASCII letters, digits, "
                    "'.', '_' and '-', starting with a letter or digit, as in ?name=floor-2.",
                    c->name.bytes, LONGEST_MAP_NAME);
    }
    return c->failure.code == PROBLEM_OK;
}

/* Building comes first, so that only usable maps are stored. */
void handle_store_map(call *c) {
    map_spec *spec = check_name(c) ? read_upload(c) : NULL;
    cache_entry *map = spec ? hold_given_map(c, spec, "") : NULL;
    if (map) {
        bool created = false;
        if (store_put(&c->service->store, spec, c->name.bytes, &created, &c->failure)) {
            call_answer(c, created ? 201 : 200, answer_write_map(spec->id, cache_value(map), NULL));
        }
        cache_release(map);
    }
    free(spec);
}

void handle_list_maps(call *c) {
    catalog all;
    if (catalog_read(&all, &c->service->store, &c->failure)) {
        call_answer(c, 200, answer_write_map_list(all.maps, all.map_count));
    }
    catalog_free(&all);
}

static const char *reference_in_path(const call *c) {
    return c->path + strlen(MAP_PATH);
}

void handle_show_map(call *c) {
    cache_entry *map = hold_stored_map(c, reference_in_path(c));
    if (!map) {
        return;
    }
    tether_request request = TETHER_REQUEST_INIT;
    request.task = TETHER_TASK_OUTLINE;
    tether_result *outline = NULL;
    tether_error error;
    const site *place = cache_value(map);
    if (call_solve(c, place->map, request, &outline, &error) == TETHER_OK) {
        call_answer(c, 200, answer_write_map(c->map_id, place, outline));
    } else {
        problem_from_error(&c->failure, &error, "");
    }
    tether_result_free(outline);
    cache_release(map);
}

void handle_delete_map(call *c) {
    if (store_remove(&c->service->store, reference_in_path(c), c->map_id, &c->failure)) {
        forget_map(c);
        c->status = 204;
    }
}
