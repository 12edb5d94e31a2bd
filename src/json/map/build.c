#include "json/map/build.h"

#include "json/map/geojson_map.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct building {
    const map_spec *spec;
    const char *prefix;
    site *built;
} building;

static tether_map_options options_of(const map_header *header, const input_limits *limits) {
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.resolution = header->resolution;
    options.origin = (tether_point){header->x, header->y};
    options.yaw = header->yaw;
    options.occupied_thresh = header->occupied_thresh;
    options.free_thresh = header->free_thresh;
    options.negate = header->negate;
    options.raw = header->mode == MODE_RAW;
    options.unknown_is_free = header->unknown_is_free;
    options.max_cells = limits->cells;
    options.max_vertices = limits->vertices;
    /* In scale mode the greys between the thresholds are partly occupied, not unknown. */
    bool in_order = options.free_thresh <= options.occupied_thresh && options.occupied_thresh <= 1;
    if (header->mode == MODE_SCALE && in_order) {
        options.occupied_thresh = options.free_thresh;
    }
    return options;
}

static tether_shape take_shape(map_decoder *d, size_t kind) {
    if (kind == TETHER_SHAPE_RING || kind == TETHER_SHAPE_LINE || kind == TETHER_SHAPE_POLYGON) {
        return (tether_shape){.kind = (tether_shape_kind)kind,
                              .points = decoder_points(d, d->r->scratch)};
    }
    if (kind != TETHER_SHAPE_CIRCLE) {
        decoder_fail(d);
    }
    double x = decoder_double(d), y = decoder_double(d), radius = decoder_double(d);
    return (tether_shape){.kind = TETHER_SHAPE_CIRCLE, .center = {x, y}, .radius = radius};
}

static tether_map *build_polygons(map_decoder *d, map_form form, tether_map_options *options,
                                  tether_error *error) {
    scope *s = d->r->scratch;
    tether_line boundary = decoder_points(d, s);
    ARRAY(tether_shape) shapes = {0};
    while (d->left) {
        size_t kind = form == FORM_POLYGONS ? TETHER_SHAPE_RING : decoder_count(d);
        tether_shape shape = take_shape(d, kind);
        PUSH(s, shapes, shape);
    }
    return tether_map_from_shapes(boundary, shapes.items, (size_t)shapes.count, options, error);
}

static tether_map *build_occupancy(map_decoder *d, tether_map_options *options,
                                   tether_error *error) {
    double z = decoder_double(d), w = decoder_double(d);
    size_t width = decoder_count(d), height = decoder_count(d);
    options->yaw = z == 0 ? 0 : 2 * atan2(z, w);
    return tether_map_from_occupancy((const int8_t *)decoder_take(d, height, width), width, height,
                                     options, error);
}

static tether_map *build_rows(map_decoder *d, tether_map_options *options, tether_error *error) {
    ARRAY(const char *) rows = {0};
    while (d->left) {
        size_t length = strnlen((const char *)d->at, d->left);
        const char *row = (const char *)decoder_take(d, length + 1, 1);
        PUSH(d->r->scratch, rows, row);
    }
    return tether_map_from_rows(rows.items, (size_t)rows.count, options, error);
}

/* The library names a limit by its option; here it is set by a flag. */
static void name_flag(problem *failure) {
    size_t length = strlen(failure->detail);
    const char *flag = strstr(failure->detail, "max_cells")      ? "--max-cells"
                       : strstr(failure->detail, "max_vertices") ? "--max-vertices"
                                                                 : NULL;
    if (failure->code == PROBLEM_TOO_LARGE && flag && !strstr(failure->detail, flag)) {
        (void)snprintf(failure->detail + length, sizeof failure->detail - length,
                       " The flag for this limit is %s.", flag);
    }
}

static tether_map *build_form(map_decoder *d, map_form form, site *place,
                              tether_map_options *options, tether_error *error) {
    switch (form) {
    case FORM_IMAGE:
        return tether_map_from_image(d->at, d->left, options, error);
    case FORM_OCCUPANCY:
        return build_occupancy(d, options, error);
    case FORM_GEOJSON:
        return geojson_map_build(d, place, options, error);
    case FORM_ROWS:
        return build_rows(d, options, error);
    default:
        return build_polygons(d, form, options, error);
    }
}

static void refuse(const reader *r, const site *place, const tether_error *error,
                   const char *prefix) {
    tether_error worded = {.status = error->status};
    reword(&place->terms, error->field, worded.field, sizeof worded.field);
    reword(&place->terms, error->detail, worded.detail, sizeof worded.detail);
    problem_from_error(r->failure, &worded, prefix);
    name_flag(r->failure);
}

static void build(reader *r, void *argument) {
    building *job = argument;
    map_decoder d = {r, job->spec->bytes, job->spec->length};
    map_header header = decoder_header(&d);
    tether_map_options options = options_of(&header, r->limits);
    scope *memory = scope_open(r->scratch);
    site *place = NEW_ZEROED(memory, site, 1);
    place->memory = memory;
    tether_error error;
    place->map = build_form(&d, header.form, place, &options, &error);
    if (!place->map) {
        refuse(r, place, &error, job->prefix);
        return;
    }
    const tether_map_info *info = tether_map_describe(place->map);
    place->system.min = info->min;
    place->system.max = info->max;
    place->bytes = info->bytes + scope_bytes(memory);
    scope_detach(memory);
    job->built = place;
}

site *site_build(const map_spec *spec, const input_limits *limits, const char *prefix,
                 problem *failure) {
    building job = {.spec = spec, .prefix = prefix};
    reader_run(build, &job, limits, failure);
    return job.built;
}

void site_free(site *place) {
    if (place) {
        tether_map_free(place->map);
        scope_close(place->memory);
    }
}

tether_map *map_spec_build(const map_spec *spec, const input_limits *limits, const char *prefix,
                           problem *failure) {
    site *place = site_build(spec, limits, prefix, failure);
    if (!place) {
        return NULL;
    }
    tether_map *map = place->map;
    scope_close(place->memory);
    return map;
}
