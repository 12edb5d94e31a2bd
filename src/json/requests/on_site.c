#include "json/requests/on_site.h"

#include "json/syntax/shapes.h"

#include <string.h>

/* Names the shapes of one list by the items that they came from. */
static void name_shapes(const reader *r, const char *list, const char **names, size_t count) {
    size_t next = 0, item = 0;
    for (int32_t i = 0; i <= r->runs->all.count; i++) {
        const shape_run *run = i < r->runs->all.count ? &r->runs->all.items[i] : NULL;
        if (run && strcmp(run->list, list) != 0) {
            continue;
        }
        for (; next < count && (!run || (run->item != WHOLE_LIST && item < run->item)); item++) {
            names[next++] = scope_format(r->kept, "%s/%zu", list, item);
        }
        const char *name =
            run && run->item != WHOLE_LIST ? scope_format(r->kept, "%s/%zu", list, item++) : list;
        for (size_t k = 0; run && k < run->count && next < count; k++) {
            names[next++] = name;
        }
    }
}

/* The site's shapes go after the request's own. */
static shape_names join(const reader *r, const char *list, const tether_shape **shapes,
                        size_t *count, const site_layer *stored) {
    size_t own = *count, more = stored ? (size_t)stored->shapes.count : 0;
    if (more == 0 && r->runs->all.count == 0) {
        return (shape_names){0};
    }
    tether_shape *all = NEW(r->kept, tether_shape, own + more);
    const char **names = NEW(r->kept, const char *, own + more);
    name_shapes(r, list, names, own);
    for (size_t i = 0; i < own; i++) {
        all[i] = (*shapes)[i];
    }
    for (size_t i = 0; i < more; i++) {
        all[own + i] = stored->shapes.items[i];
        names[own + i] = scope_format(r->kept, "map/%s", stored->names.items[i]);
    }
    *shapes = all;
    *count = own + more;
    return (shape_names){list, names, *count};
}

static const double *turn_yaws(const reader *r, const double *yaws, const tether_point *places,
                               size_t count) {
    if (!yaws) {
        return NULL;
    }
    double *turned = NEW(r->kept, double, count);
    for (size_t i = 0; i < count; i++) {
        turned[i] = yaws[i] + projection_east(&r->system->plane, places[i]);
    }
    return turned;
}

static const tether_point *place_of(const tether_request *request, const tether_pose *pose) {
    if (pose->kind == TETHER_POSE_TETHER && pose->tether.count > 0) {
        return &pose->tether.points[pose->tether.count - 1];
    }
    return pose->kind == TETHER_POSE_POINT ? &pose->position : &request->anchor;
}

void settle_on_site(const reader *r, plan_request *parsed) {
    tether_request *q = &parsed->request;
    const site *place = parsed->site;
    bool takes_regions = q->task == TETHER_TASK_COVERAGE && q->region_count == 0;
    parsed->terms = (wording){
        site_plane(place),
        {join(r, "obstacles", &q->obstacles, &q->obstacle_count, NULL),
         join(r, "keep_out", &q->keep_out, &q->keep_out_count, &place->keep_out),
         join(r, "protected", &q->protected_shapes, &q->protected_count, &place->protect),
         join(r, "region", &q->region, &q->region_count, takes_regions ? &place->region : NULL)}};
    if (place->system.in_degrees) {
        q->goal_yaws = turn_yaws(r, q->goal_yaws, q->goals, q->goal_count);
        q->start_yaw = turn_yaws(r, q->start_yaw, place_of(q, &q->start), 1);
        q->target_yaw = turn_yaws(r, q->target_yaw, place_of(q, &q->target), 1);
    }
}
