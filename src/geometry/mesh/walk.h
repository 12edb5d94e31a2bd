/* The straight walk through a mesh, by exact orientation tests. It touches walls where it must. */
#pragma once

#include "geometry/mesh/mesh.h"

typedef struct walker {
    scope *scope;
    const mesh *mesh;

    /* What the last walk found. */
    index_list entered; /* half-edges, in order */
    int32_t triangle;   /* where it ended */
    bool touched;       /* whether it passed through a corner between its ends */
    int32_t stopped_by; /* the corner, or the one that the wall leaves, that blocked it */
    vec stopped_at;
} walker;

/* Each returns whether the way is free. */
bool walk_to_point(walker *w, place from, point to);
/* Ends in the triangle of `to`, even where several contain that point. */
bool walk_to_place(walker *w, place from, place to);
