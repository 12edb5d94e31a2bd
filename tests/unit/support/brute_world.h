/* The brute-force planner's geometry: grown convex obstacles, sight, and words. */
#ifndef SUPPORT_BRUTE_WORLD_H
#define SUPPORT_BRUTE_WORLD_H

#include "base/table.h"
#include "support/scenes.h"

typedef ARRAY(tether_point) vertex_list;

typedef struct world {
    double low, high; /* the square that is left */
    vertex_list *rings;
    int ring_count;
    vertex_list corners; /* those that are free */
} world;

world world_grow(scope *s, const scene *source, double radius);
bool world_sees(const world *w, tether_point a, tether_point b);
enum { NUDGES = 32 };
/* The point itself for 0, and else a few hairs away, which frees one that lies on a wall. */
tether_point nudged(tether_point p, int nudge);

typedef struct word_end {
    int before, letter;
} word_end;

typedef struct lexicon {
    scope *scope;
    vertex_list rays; /* where each begins, from left to right */
    ARRAY(word_end) words;
    table longer;
} lexicon;

lexicon lexicon_open(scope *s, const scene *source);
int lexicon_follow(lexicon *l, int word, tether_point from, tether_point to);

#endif
