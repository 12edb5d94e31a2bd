/* One thread's tour, as an order of sites and a lift of each, and the one move that changes it.
 *
 * A move cuts a segment out, closes it to a cycle, opens that anywhere, and joins it to any leg of
 * the rest. Since the segment is closed, it may be carried to another sheet of the cover on the
 * way, by a deck transformation, and the whole tour still unwinds. 2-opt and Or-opt are special
 * cases. Lengths do not depend on the sheet, so they are remembered by homotopy class, and most
 * moves are refused without any geometry. */
#pragma once

#include "plan/anneal/neighbours.h"
#include "plan/anneal/tour_record.h"

/* One position of the tour: its site, and the state in which that is visited. */
typedef struct tour_stop {
    int32_t site;
    lift state;
    homotopy sheet;  /* of the path from the root */
    double leg;      /* from the stop before */
    double overdraw; /* cable beyond the limit */
} tour_stop;

typedef struct remembered {
    uint64_t key;
    double value;
} remembered;

/* Sites 2 k + 1 and 2 k + 2 are the ends of line k, which the tour drives in one piece. Its legs
 * then cost their turning too, from the end of one line to the beginning of the next. */
typedef struct tied_sites {
    const point_list *lines;
    int32_t count;
    double turn_cost;
} tied_sites;

typedef struct lifted_tour {
    const planner *shared;
    planner *own; /* a copy with covers of its own */
    budget *budget;
    const neighbours *neighbours;
    tied_sites ties;
    tour_stop *stops, *spare;
    int32_t *positions;   /* by site */
    int32_t last;         /* the position of the end */
    int32_t last_movable; /* later goals keep their positions */
    bool has_open_end;
    double reserve; /* by which its own limit is under the cable's */
    double length;
    double overdraw; /* the sum over the stops */
    double penalty;  /* what a unit of that costs; 0 forbids it */
    int64_t moves_made;
    remembered *memory; /* lengths of legs, and overdraws of states */
    uint64_t memory_mask;
    index_list descent;
    point_list path;
} lifted_tour;

/* The side of a position on which its site is tied, or 0. Lines fill the positions from 1 on. */
static inline int32_t tied_side(const lifted_tour *t, int32_t position) {
    return position < 1 || position > 2 * t->ties.count ? 0 : position % 2 ? 1 : -1;
}

void lifted_tour_open(lifted_tour *t, const planner *p, budget *b, const neighbours *n,
                      int32_t last_movable, tied_sites ties);
/* Starts from fresh covers, which frees the nodes that earlier tours left. */
void lifted_tour_load(lifted_tour *t, const tour_record *r);
void lifted_tour_save(const lifted_tour *t, scope *s, tour_record *r);

/* Another lift for the stop at a position. It is found only if it is needed, by following
 * `approach` from `node`: to the stop's site, or from it to the owner of a list. */
typedef struct relift {
    int32_t position;
    homotopy deck; /* takes each sheet of the segment to its new one */
    int32_t node;
    const approach *approach; /* NULL if `node` is the lift itself */
    bool is_outwards;
} relift;

typedef struct tour_move {
    int32_t first, last; /* the segment */
    relift *head;        /* the stop in it that joins `beside`, and how the segment is lifted */
    int32_t tail;        /* next to the head on the cycle; it joins the far end of that leg */
    int32_t beside;      /* a position outside the segment */
    int32_t side;        /* 1 for the leg after `beside`, and -1 for the one before */
} tour_move;

/* The length between two stops as they are. */
double lifted_tour_cost(lifted_tour *t, int32_t a, int32_t b);
/* The same with the second one moved along with `head`. */
double lifted_tour_cost_to_moved(lifted_tour *t, int32_t fixed, int32_t moved, relift *head);

/* Makes the move if it adds under `allowed` to the length and the penalties. */
bool lifted_tour_try(lifted_tour *t, tour_move m, double allowed);
