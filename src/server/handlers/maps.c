/* Stores, lists, shows and deletes maps. */
#include "server/handlers/maps.h"

#include "server/handlers/map_cache.h"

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
    return map_spec_from_files(form.yaml.bytes, form.yaml.length, form.image.bytes,
                               form.image.length, limits, &c->failure);
}

/* Building comes first, so that only usable maps are stored. */
void handle_store_map(call *c) {
    map_spec *spec = read_upload(c);
    cache_entry *map = spec ? hold_given_map(c, spec, "") : NULL;
    if (map) {
        bool created = false;
        if (store_put(&c->service->store, spec, &created, &c->failure)) {
            call_answer(c, created ? 201 : 200, answer_write_map(spec->id, cache_value(map), NULL));
        }
        cache_release(map);
    }
    free(spec);
}

void handle_list_maps(call *c) {
    store_listing listing;
    if (store_list(&c->service->store, &listing, &c->failure)) {
        call_answer(c, 200, answer_write_map_list(listing.maps, listing.count));
    }
    free(listing.maps);
}

/* An id becomes a file's name, so nothing else may pass. */
static bool take_id_from_path(call *c) {
    const char *id = c->path + strlen(MAP_PATH);
    if (!map_id_is_valid(id)) {
        problem_set(&c->failure, PROBLEM_UNKNOWN_MAP, "",
                    "\"%.80s\" is not a map's id. GET /maps lists the ids.", id);
        return false;
    }
    memcpy(c->map_id, id, sizeof c->map_id);
    return true;
}

void handle_show_map(call *c) {
    cache_entry *map = take_id_from_path(c) ? hold_stored_map(c) : NULL;
    if (!map) {
        return;
    }
    tether_request request = TETHER_REQUEST_INIT;
    request.task = TETHER_TASK_OUTLINE;
    tether_result *outline = NULL;
    tether_error error;
    if (call_solve(c, cache_value(map), request, &outline, &error) == TETHER_OK) {
        call_answer(c, 200, answer_write_map(c->map_id, cache_value(map), outline));
    } else {
        problem_from_error(&c->failure, &error, "");
    }
    tether_result_free(outline);
    cache_release(map);
}

void handle_delete_map(call *c) {
    if (take_id_from_path(c) && store_remove(&c->service->store, c->map_id, &c->failure)) {
        forget_map(c);
        c->status = 204;
    }
}
