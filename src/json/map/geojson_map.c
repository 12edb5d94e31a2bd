#include "json/map/geojson_map.h"

#include "json/map/settings.h"
#include "json/syntax/fields.h"
#include "json/syntax/geojson.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* How far a corner that was drawn on an edge may lie from it: ogr2ogr rounds degrees to seven
 * decimals, and a GIS often saves metres with three. */
static const double GAP_IN_DEGREES = 0.02, GAP_IF_PLAIN = 0.002;

/* ---- Encoding ---- */

typedef struct encoding {
    map_encoder *e;
    const char *crs; /* empty for degrees; NULL before the first shape */
    bool has_floor;
} encoding;

static void put_part(void *context, const geojson_part *part) {
    encoding *job = context;
    const char *name = part->system.kind == CRS_PLAIN ? part->system.name : "";
    if (!job->crs) {
        job->crs = name;
        encoder_put_count(job->e, strlen(name));
        (void)mempcpy(encoder_extend(job->e, strlen(name)), name, strlen(name));
    } else if (strcmp(job->crs, name) != 0) {
        field_fail(job->e->r, part->geometry,
                   "has another `crs` than the geometries before it. Convert all to one system.");
    }
    bool is_wall = part->role == ROLE_FLOOR && part->shape.kind == TETHER_SHAPE_LINE;
    job->has_floor |= part->role == ROLE_FLOOR && !is_wall;
    encoder_put_count(job->e, is_wall ? ROLE_OBSTACLE : part->role);
    encoder_put_count(job->e, part->feature);
    encoder_put_count(job->e, part->shape.kind);
    encoder_put_points(job->e, part->shape.points);
}

map_encoder *geojson_map_encode(const reader *r, const field *map) {
    settings_refuse_strays(r, map);
    field_refuse_members(r, map, NAMES("region"),
                         "Give its features that `role`, or send it in each planning request.");
    map_header header = map_header_default(FORM_GEOJSON);
    encoding job = {encoder_begin(r, &header), NULL, false};
    point_budget budget = {0, r->limits->vertices, "vertices", "--max-vertices"};
    geojson_read_map(r, map, &budget, put_part, &job);
    if (!job.has_floor) {
        field_fail(r, map,
                   "has no floor. Add a Polygon without a `role` around where the robot may drive. "
                   "A LineString is only a wall, even if it is closed.");
    }
    return job.e;
}

/* ---- Building ---- */

typedef struct extent {
    tether_point min, max;
} extent;

static const extent EMPTY = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};

/* fmin() and fmax() pass over the NaNs between a polygon's rings. */
static void extend(extent *box, tether_point p) {
    *box = (extent){{fmin(box->min.x, p.x), fmin(box->min.y, p.y)},
                    {fmax(box->max.x, p.x), fmax(box->max.y, p.y)}};
}

static void take_shape(map_decoder *d, scope *memory, site_layer *layers) {
    size_t role = decoder_count(d), feature = decoder_count(d), kind = decoder_count(d);
    bool is_area = kind == TETHER_SHAPE_RING || kind == TETHER_SHAPE_POLYGON;
    if (role >= ROLE_COUNT || !(is_area || (kind == TETHER_SHAPE_LINE && role != ROLE_FLOOR))) {
        decoder_fail(d);
    }
    /* The library keeps what it needs of the floor and the obstacles. */
    scope *owner = role <= ROLE_OBSTACLE ? d->r->scratch : memory;
    tether_shape shape = {.kind = (tether_shape_kind)kind, .points = decoder_points(d, owner)};
    if (shape.points.count < 2) {
        decoder_fail(d);
    }
    PUSH(owner, layers[role].shapes, shape);
    PUSH(memory, layers[role].names,
         feature == NO_FEATURE ? "geometry" : scope_format(memory, "features/%zu", feature));
}

static extent extent_on(const projection *plane, const site_layer *layer) {
    extent box = EMPTY;
    for (int32_t i = 0; i < layer->shapes.count; i++) {
        tether_line line = layer->shapes.items[i].points;
        for (size_t k = 0; k < line.count; k++) {
            extend(&box, plane ? projection_to_metres(plane, line.points[k]) : line.points[k]);
        }
    }
    return box;
}

static bool choose_plane(site *place, const site_layer *floor, tether_error *error) {
    projection first = projection_around(floor->shapes.items[0].points.points[0]);
    extent box = extent_on(&first, floor);
    double width = fmax(box.max.x - box.min.x, box.max.y - box.min.y);
    if (!(width <= WIDEST_SITE)) {
        *error = (tether_error){.status = TETHER_TOO_LARGE};
        (void)snprintf(error->detail, sizeof error->detail,
                       "The floor is %.1f km across, and the limit in longitude and latitude is %d "
                       "km. Cut out the part that the robot works in. If its coordinates are not "
                       "degrees, add a `crs` member that names their system, or \"local\".",
                       width / 1000, WIDEST_SITE / 1000);
        return false;
    }
    tether_point centre = {(box.min.x + box.max.x) / 2, (box.min.y + box.max.y) / 2};
    place->system.plane = projection_around(projection_to_degrees(&first, centre));
    return true;
}

/* Projects the points where they are. `degrees` grows to hold them as they were. */
static bool project(const projection *plane, site_layer *layer, extent *degrees,
                    tether_error *error) {
    for (int32_t i = 0; i < layer->shapes.count; i++) {
        tether_line line = layer->shapes.items[i].points;
        for (tether_point *p = (tether_point *)line.points; p < line.points + line.count; p++) {
            if (isnan(p->x)) {
                continue;
            }
            double turns = rint((p->x - plane->longitude) / 360);
            extend(degrees, (tether_point){p->x - 360 * turns, p->y});
            *p = projection_to_metres(plane, *p);
            if (!(hypot(p->x, p->y) <= FARTHEST_SHAPE)) {
                *error = (tether_error){.status = TETHER_INVALID_MAP};
                (void)snprintf(error->field, sizeof error->field, "/%s", layer->names.items[i]);
                (void)snprintf(error->detail, sizeof error->detail,
                               "%s has a point %.0f km from the floor, and the limit is %d km. Put "
                               "the longitude first and the latitude second, or clip it.",
                               layer->names.items[i], hypot(p->x, p->y) / 1000,
                               FARTHEST_SHAPE / 1000);
                return false;
            }
        }
    }
    return true;
}

static bool place_degrees(site *place, site_layer *layers, tether_error *error) {
    extent boxes[ROLE_COUNT];
    bool fits = choose_plane(place, &layers[ROLE_FLOOR], error);
    for (size_t role = 0; role < ROLE_COUNT; role++) {
        boxes[role] = EMPTY;
        fits = fits && project(&place->system.plane, &layers[role], &boxes[role], error);
    }
    extent floor = boxes[ROLE_FLOOR];
    place->min = (tether_point){remainder(floor.min.x, 360), floor.min.y};
    place->max = (tether_point){remainder(floor.max.x, 360), floor.max.y};
    return fits;
}

/* Only the usual systems in degrees are known by their codes. Any other shows in its numbers. */
static bool place_plain(const site *place, const site_layer *floor, tether_error *error) {
    extent box = extent_on(NULL, floor);
    long code = crs_epsg_code(place->system.crs);
    if (code && could_be_degrees(box.min) &&
        hypot(box.max.x - box.min.x, box.max.y - box.min.y) < 0.5) {
        *error = (tether_error){.status = TETHER_INVALID_MAP};
        (void)snprintf(error->detail, sizeof error->detail,
                       "The coordinates seem to be degrees, but the `crs` EPSG:%ld is not known as "
                       "longitude and latitude. Convert the file with ogr2ogr -t_srs EPSG:4326.",
                       code);
        return false;
    }
    return true;
}

static shape_names names_of(const char *list, const site_layer *layer) {
    return (shape_names){list, layer->names.items, (size_t)layer->names.count};
}

tether_map *geojson_map_build(map_decoder *d, site *place, const tether_map_options *options,
                              tether_error *error) {
    size_t length = decoder_count(d);
    const char *name = (const char *)decoder_take(d, length, 1);
    place->is_geojson = true;
    place->system.in_degrees = length == 0;
    place->system.crs = length ? scope_format(place->memory, "%.*s", (int)length, name) : NULL;
    site_layer layers[ROLE_COUNT] = {0};
    while (d->left) {
        take_shape(d, place->memory, layers);
    }
    const site_layer *floor = &layers[ROLE_FLOOR], *solids = &layers[ROLE_OBSTACLE];
    if (floor->shapes.count == 0) {
        decoder_fail(d);
    }
    if (!(length ? place_plain(place, floor, error) : place_degrees(place, layers, error))) {
        return NULL;
    }
    place->keep_out = layers[ROLE_KEEP_OUT];
    place->protect = layers[ROLE_PROTECTED];
    place->region = layers[ROLE_REGION];
    place->terms =
        (wording){site_plane(place), {names_of("areas", floor), names_of("obstacles", solids)}};
    return tether_map_from_areas(floor->shapes.items, (size_t)floor->shapes.count,
                                 length ? GAP_IF_PLAIN : GAP_IN_DEGREES, solids->shapes.items,
                                 (size_t)solids->shapes.count, options, error);
}
