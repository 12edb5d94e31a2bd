#include "map/grids/occupancy.h"

/* What a costmap publishes for an obstacle, and for the cells within the robot's radius of one. */
enum { LETHAL = 100, INSCRIBED = 99 };

enum { VALUE_COUNT = 102 }; /* tables are indexed by the value plus 1 */

typedef struct occupancy_job {
    occupancy source;
    const tether_map_options *options;
    tether_map *map;
} occupancy_job;

static bool is_binary(const bool *seen) {
    for (int value = 2; value <= 100; value++) {
        if (seen[value + 1]) {
            return false;
        }
    }
    return seen[1 + 1];
}

/* For two neighbours: 1 where an obstacle meets the inscribed value, -1 where a lower one. */
static int vote_for_inflation(int a, int b) {
    int other = a == LETHAL ? b : a;
    if ((a == LETHAL) == (b == LETHAL) || other < 0) {
        return 0;
    }
    return other == INSCRIBED ? 1 : -1;
}

/* A grid of probabilities may have 99 too, and there the cure would open walls. Only inflation
 * lines most of the obstacles' sides with it. */
static bool is_inflated(occupancy source) {
    int64_t votes = 0;
    for (size_t y = 0; y < source.height; y++) {
        const int8_t *row = source.values + y * source.width;
        for (size_t x = 0; x < source.width; x++) {
            votes += x + 1 < source.width ? vote_for_inflation(row[x], row[x + 1]) : 0;
            votes += y + 1 < source.height ? vote_for_inflation(row[x], row[x + source.width]) : 0;
        }
    }
    return votes > 0;
}

static void warn_of_other_kinds(scope *s, occupancy source, const bool *seen,
                                const tether_map_options *options, warning_list *warnings) {
    if (is_binary(seen) && cell_of_occupancy(1, options) == CELL_FREE) {
        PUSH(s, *warnings,
             (tether_warning){
                 .code = "looks_like_binary_grid",
                 .detail = "The grid's known cells are all 0 or 1. These are percentages, so "
                           "nothing is solid. If 1 means a wall, write 100 for it, or set "
                           "free_thresh to 0."});
    }
    if (seen[INSCRIBED + 1] && cell_of_occupancy(INSCRIBED, options) != CELL_FREE &&
        is_inflated(source)) {
        const char *detail = scope_format(
            s,
            "The grid looks like a costmap, and free_thresh %g makes its inflation solid, which "
            "may close doors. Set free_thresh to 0.99 to keep only the obstacles, and give "
            "robot_radius.",
            options->free_thresh);
        PUSH(s, *warnings, (tether_warning){.code = "looks_like_costmap", .detail = detail});
    }
}

const uint8_t *occupancy_cells(scope *s, occupancy source, const tether_map_options *options,
                               warning_list *warnings) {
    uint8_t cell_of[VALUE_COUNT];
    bool seen[VALUE_COUNT] = {0};
    for (int value = -1; value <= 100; value++) {
        cell_of[value + 1] = cell_of_occupancy(value, options);
    }
    uint8_t *cells = scope_alloc(s, source.width, source.height);
    for (size_t i = 0, count = source.width * source.height; i < count; i++) {
        uint8_t index = (uint8_t)(source.values[i] + 1);
        if (index >= VALUE_COUNT) {
            scope_fail(s, TETHER_INVALID_MAP, scope_format(s, "/data/%zu", i),
                       "Cell %zu is %d. Use -1 for unknown, or an occupancy from 0 to 100.", i,
                       source.values[i]);
        }
        cells[i] = cell_of[index];
        seen[index] = true;
    }
    warn_of_other_kinds(s, source, seen, options, warnings);
    return cells;
}

static void read_occupancy(scope *s, void *argument) {
    occupancy_job *job = argument;
    occupancy source = job->source;
    tether_map_options options = map_options_read(s, job->options);
    grid_check_size(s, source.width, source.values ? source.height : 0, &options, "/data");
    warning_list warnings = {0};
    const uint8_t *cells = occupancy_cells(s, source, &options, &warnings);
    grid classified = {cells, source.width, source.height, warnings.items, (size_t)warnings.count};
    job->map = map_from_grid(s, &classified, &options);
}

tether_map *tether_map_from_occupancy(const int8_t *data, size_t width, size_t height,
                                      const tether_map_options *options, tether_error *error) {
    occupancy_job job = {{data, width, height}, options, NULL};
    scope_run(read_occupancy, &job, 0, error);
    return job.map;
}
