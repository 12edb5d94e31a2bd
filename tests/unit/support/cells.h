/* Compares a grid map with text, top row first: '.' free, '#' occupied, '?' unknown. */
#ifndef SUPPORT_CELLS_H
#define SUPPORT_CELLS_H

#include "support/refusals.h"

#include <stdio.h>

#define BYTES(literal) literal, sizeof(literal) - 1

/* Asks for a plan from the top-left cell, which must be free. */
static inline char cell_at(const tether_map *map, tether_point centre) {
    tether_request request = TETHER_REQUEST_INIT;
    request.anchor = (tether_point){0.5, tether_map_describe(map)->max.y - 0.5};
    request.tether_length = 1000;
    request.goals = &centre;
    request.goal_count = 1;
    tether_result *result = NULL;
    tether_error error;
    tether_solve(map, &request, &result, &error);
    ck_assert_msg(result, "%s", error.detail);
    tether_reason reason = result->skipped_count ? result->skipped[0]->reason : TETHER_REASON_NONE;
    tether_result_free(result);
    if (reason == TETHER_REASON_UNKNOWN_SPACE) {
        return '?';
    }
    return reason == TETHER_REASON_IN_OBSTACLE ? '#' : '.';
}

/* Frees the map. */
static inline void expect_cells(tether_map *map, const tether_error *error, const char *expected) {
    ck_assert_msg(map, "%s", error->detail);
    tether_point size = tether_map_describe(map)->max;
    char cells[128] = "", *next = cells;
    for (int row = 0; row < size.y; row++) {
        for (int column = 0; column < size.x; column++) {
            *next++ = cell_at(map, (tether_point){column + 0.5, size.y - row - 0.5});
        }
        *next++ = row + 1 < size.y ? '/' : '\0';
    }
    ck_assert_str_eq(cells, expected);
    tether_map_free(map);
}

static inline void expect_image(const void *bytes, size_t length, const tether_map_options *options,
                                const char *expected) {
    tether_error error;
    expect_cells(tether_map_from_image(bytes, length, options, &error), &error, expected);
}

/* Frees the map. `expected` has the warnings' codes, with a space between them. */
static inline void expect_warnings(tether_map *map, const char *expected) {
    ck_assert_ptr_nonnull(map);
    const tether_map_info *info = tether_map_describe(map);
    char codes[256] = "";
    for (size_t i = 0; i < info->warning_count; i++) {
        size_t used = strlen(codes);
        (void)snprintf(codes + used, sizeof codes - used, i ? " %s" : "%s", info->warnings[i].code);
    }
    ck_assert_str_eq(codes, expected);
    tether_map_free(map);
}

#endif
