/* The free-space diagram of the Frechet distance between a given line and the map's mesh.
 *
 * A cell is a segment of the line with a triangle. A free line that follows it may cross an edge at
 * a cost of that edge's distance from the segment, or go on to the next segment at a cost of the
 * triangle's distance from the point between them. */
#pragma once

#include "geometry/taut/cover.h"

typedef struct point_span {
    const point *points;
    int32_t count;
} point_span;

/* A cell, with the move that led to it. */
typedef struct cell {
    int32_t segment; /* by its first point; the last point stands for the end */
    int32_t triangle;
    int32_t parent;
    int32_t entry; /* the half-edge that led in, or NONE from the segment before */
    int32_t node;  /* in the cover of cables, or NONE; the parent's until cell_enter() */
} cell;

enum { MOST_MOVES = 4 };

/* Lists the cells that can follow `from`, whose index is their parent. Returns their count. */
int cell_moves(const mesh *m, cell from, int32_t index, cell moves[MOST_MOVES]);
double cell_cost(const mesh *m, point_span line, cell to);

static inline void cell_enter(cover *cables, cell *to) {
    if (to->node != NONE && to->entry != NONE) {
        to->node = cover_enter(cables, to->node, to->entry);
    }
}

vec nearest_on_edge(const mesh *m, int32_t edge, point p);
/* The nearest place to p on a wall of the triangle. */
place place_on_walls(const mesh *m, int32_t triangle, point p);
