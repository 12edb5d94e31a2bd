/* From a map's canonical bytes to the library's map. */
#include "json/map_format.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct building {
    const map_spec *spec;
    const char *prefix;
    tether_map *map;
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

static tether_map *build_polygons(map_decoder *d, tether_map_options *options,
                                  tether_error *error) {
    scope *s = d->r->scratch;
    tether_point *points = NEW(s, tether_point, d->left / sizeof *points);
    ARRAY(tether_line) rings = {0};
    do {
        size_t count = decoder_count(d);
        PUSH(s, rings, (tether_line){points, count});
        for (; count > 0; count--) {
            double x = decoder_double(d), y = decoder_double(d);
            *points++ = (tether_point){x, y};
        }
    } while (d->left);
    return tether_map_from_polygons(rings.items[0], rings.items + 1, (size_t)rings.count - 1,
                                    options, error);
}

static tether_map *build_image(map_decoder *d, tether_map_options *options, tether_error *error) {
    return tether_map_from_image(d->at, d->left, options, error);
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

static void build(reader *r, void *argument) {
    static tether_map *(*const builders[FORM_COUNT])(
        map_decoder *, tether_map_options *, tether_error *) = {[FORM_POLYGONS] = build_polygons,
                                                                [FORM_IMAGE] = build_image,
                                                                [FORM_OCCUPANCY] = build_occupancy,
                                                                [FORM_ROWS] = build_rows};
    building *job = argument;
    map_decoder d = {r, job->spec->bytes, job->spec->length};
    map_header header = decoder_header(&d);
    tether_map_options options = options_of(&header, r->limits);
    tether_error error;
    job->map = builders[header.form](&d, &options, &error);
    if (!job->map) {
        problem_from_error(r->failure, &error, job->prefix);
        name_flag(r->failure);
    }
}

tether_map *map_spec_build(const map_spec *spec, const input_limits *limits, const char *prefix,
                           problem *failure) {
    building job = {.spec = spec, .prefix = prefix};
    reader_run(build, &job, limits, failure);
    return job.map;
}
