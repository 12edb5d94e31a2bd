/* A map from rows of text, with one character for each cell. */
#include "map/grids/grid.h"

#include <string.h>

typedef struct rows_job {
    const char *const *rows;
    size_t count;
    const tether_map_options *options;
    tether_map *map;
} rows_job;

/* A cell for each UTF-8 character, without the line's ending. Returns how many there are, and
 * stores the first `room`. */
static size_t read_row(const char *row, uint8_t *cells, size_t room) {
    size_t length = row ? strlen(row) : 0, count = 0;
    while (length && (row[length - 1] == '\n' || row[length - 1] == '\r')) {
        length--;
    }
    for (size_t i = 0; i < length; i++) {
        bool continues = i > 0 && (row[i] & 0xc0) == 0x80 && (row[i - 1] & 0x80);
        if (!continues && count++ < room) {
            bool open = row[i] == '.' || row[i] == ' ' || row[i] == '0';
            cells[count - 1] = open ? CELL_FREE : CELL_OCCUPIED;
        }
    }
    return count;
}

static void read_rows(scope *s, void *argument) {
    rows_job *job = argument;
    tether_map_options options = map_options_read(s, job->options);
    size_t height = job->rows ? job->count : 0;
    size_t width = height ? read_row(job->rows[0], NULL, 0) : 0;
    grid_check_size(s, width, height, &options, "/rows");
    uint8_t *cells = scope_alloc(s, width, height);
    for (size_t i = 0; i < height; i++) {
        size_t count = read_row(job->rows[i], cells + (height - 1 - i) * width, width);
        if (count != width) {
            scope_fail(s, TETHER_INVALID_MAP, scope_format(s, "/rows/%zu", i),
                       "Row %zu has %zu cells, but row 0 has %zu. Make all rows equally long.", i,
                       count, width);
        }
    }
    grid source = {.cells = cells, .width = width, .height = height};
    job->map = map_from_grid(s, &source, &options);
}

tether_map *tether_map_from_rows(const char *const *rows, size_t row_count,
                                 const tether_map_options *options, tether_error *error) {
    rows_job job = {rows, row_count, options, NULL};
    scope_run(read_rows, &job, 0, error);
    return job.map;
}
