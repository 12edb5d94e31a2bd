/* Tours from the start and from the end that have got part of the way, and the shortest whole tour
 * that one leg between two of them makes.
 *
 * Only the pairs that pair_bounds.h cannot rule out are shortened. */
#pragma once

#include "plan/tour/pools/pools.h"

/* The halves that have visited the same goals, and last the same one. */
typedef struct half_group {
    int32_t set, stage; /* stages are as in dp_bounds.h */
    bool backwards;
    index_list members;
} half_group;

typedef struct half_tour {
    double cost;
    int32_t before; /* the half that it extends, or NONE */
} half_tour;

/* Start with the scope and the pools set. */
typedef struct half_tours {
    scope *scope;
    pools *pools;
    ARRAY(half_tour) all;
    ARRAY(pool_node) ends; /* where each has got to */
    ARRAY(half_group) groups;
    table group_numbers;
    bool is_closed; /* and unordered, so the halves from the start also serve from the end */
    int32_t joined; /* the halves before this have been tried with each other */
} half_tours;

/* Groups are numbered in the order in which they are first asked for. */
int32_t half_group_for(half_tours *h, int32_t set, int32_t stage, bool backwards);
int32_t half_tours_add(half_tours *h, int32_t group, lift state, half_tour half);

/* Replaces `best` if two halves make a shorter tour. Returns false if time ran out first. */
bool half_tours_join(half_tours *h, tour *best);
