#include "map/occupancy.h"

typedef struct occupancy_job {
    const int8_t *data;
    size_t width, height;
    const tether_map_options *options;
    tether_map *map;
} occupancy_job;

static void read_occupancy(scope *s, void *argument) {
    occupancy_job *job = argument;
    tether_map_options options = map_options_read(s, job->options);
    grid_check_size(s, job->width, job->data ? job->height : 0, &options, "/data");
    uint8_t cell_of[102];
    for (int percent = -1; percent <= 100; percent++) {
        cell_of[percent + 1] = cell_of_occupancy(percent, &options);
    }
    const uint8_t *data = (const uint8_t *)job->data;
    uint8_t *cells = scope_alloc(s, job->width, job->height);
    for (size_t i = 0, count = job->width * job->height; i < count; i++) {
        uint8_t index = (uint8_t)(data[i] + 1);
        if (index >= sizeof cell_of) {
            scope_fail(s, TETHER_INVALID_MAP, scope_format(s, "/data/%zu", i),
                       "Cell %zu is %d. Use -1 for unknown, or an occupancy from 0 to 100.", i,
                       job->data[i]);
        }
        cells[i] = cell_of[index];
    }
    grid source = {.cells = cells, .width = job->width, .height = job->height};
    job->map = map_from_grid(s, &source, &options);
}

tether_map *tether_map_from_occupancy(const int8_t *data, size_t width, size_t height,
                                      const tether_map_options *options, tether_error *error) {
    occupancy_job job = {data, width, height, options, NULL};
    scope_run(read_occupancy, &job, 0, error);
    return job.map;
}
