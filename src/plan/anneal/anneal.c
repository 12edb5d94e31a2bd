#include "plan/anneal/anneal.h"

#include "base/clock.h"
#include "plan/anneal/moves.h"
#include "plan/anneal/tuning.h"

/* The covers keep every node that a move has made, until they are loaded afresh. */
static void drop_unused_nodes(lifted_tour *t) {
    const config_cover *own = &t->own->configs, *shared = &t->shared->configs;
    if (own->paths.nodes.count + own->cables->nodes.count >
        2 * (shared->paths.nodes.count + shared->cables->nodes.count) + ANNEAL_SPARE_NODES) {
        scope *memory = scope_open(t->budget->scope);
        tour_record now = {0};
        lifted_tour_save(t, memory, &now);
        lifted_tour_load(t, &now);
        scope_close(memory);
    }
}

/* Metropolis's rule, with the threshold drawn first so that a move can be refused early. */
static void make_batch(mover *m, double temperature) {
    lifted_tour *t = &m->tour;
    drop_unused_nodes(t);
    int32_t more = MORE_MOVES / (t->last + 4);
    for (int32_t i = 0; i < MOVES_PER_BATCH; i++) {
        double allowed = -temperature * log(1 - random_unit(&m->random)) - LENGTH_NOISE;

        if (i < OBSTACLE_MOVES + more) {
            move_around_obstacle(m, allowed);
        } else if (i < OBSTACLE_MOVES + LEG_MOVES + 2 * more) {
            move_to_leg(m, allowed);
        } else {
            move_to_neighbour(m, allowed);
        }
    }
}

static double geometric(double first, double last, double share) {
    return first * pow(last / first, share);
}

/* While it is hot, goals may overdraw the cable at a rising price. Otherwise the few that need all
 * of it would pin every branch that leads to them. If some of the length is `settled`, the
 * temperature suits only the rest, and the price is high from the start. */
static void cool(mover *m, const tour_stop *admissible, double moves, double settled) {
    lifted_tour *t = &m->tour;
    const budget *b = t->budget;
    double began = clock_ms(), allowed_ms = b->deadline_ms + b->credit_ms - began,
           shortest = t->length;
    double first_penalty = settled > 0 ? LAST_PENALTY : lesser((double)FIRST_PENALTY / t->last, 1);
    t->penalty = t->ties.count > 0 ? 0 : first_penalty; /* a line is too dear to repair */
    double made = 0, next_splits = 0, cooled = 0;
    while (cooled < 1 && !budget_expired(t->budget)) {
        if (cooled < UNTIL_REPAIR && t->penalty > 0) {
            t->penalty = geometric(first_penalty, LAST_PENALTY, cooled / UNTIL_REPAIR);
        } else if (t->penalty > 0) {
            moves_repair(m, admissible);
        }
        if (made >= next_splits && t->last_movable > 0) {
            moves_find_splits(m);
            next_splits = made + MOVES_PER_SPLIT_SEARCH * t->last;
        }
        shortest = lesser(shortest, t->length);
        make_batch(m, cooled > UNTIL_QUENCH
                          ? 0
                          : greater(shortest - settled, 0) / (t->last + MORE_LEGS) *
                                geometric(FIRST_TEMPERATURE, LAST_TEMPERATURE, cooled));
        made += MOVES_PER_BATCH;
        cooled = greater(made / moves, (clock_ms() - began) / allowed_ms);
    }
    moves_repair(m, admissible);
}

tour_record anneal(const anneal_job *job, budget *b, scope *s, uint64_t seed) {
    mover m = {.random = scramble(seed)};
    lifted_tour *t = &m.tour;
    lifted_tour_open(t, job->planner, b, job->neighbours, job->last_movable, job->ties);
    t->reserve = job->reserve;
    lifted_tour_load(t, &job->first);
    tour_stop *admissible = NEW(b->scope, tour_stop, t->last + 1);
    for (int32_t i = 0; i <= t->last; i++) {
        admissible[t->stops[i].site] = t->stops[i];
    }
    tour_record best = {0};
    lifted_tour_save(t, s, &best);
    double seconds = greater(job->planner->request.time_limit_ms / 1000, 1);
    for (int32_t idle = 0; idle < ANNEAL_PATIENCE * sqrt(seconds) && !budget_expired(b); idle++) {
        /* After a run that gains nothing, the next may change what is settled too. */
        cool(&m, admissible, RUN_MOVES * t->last * sqrt(seconds), idle % 2 ? 0 : job->settled);
        if (t->length < best.length - ROUNDING) {
            lifted_tour_save(t, s, &best);
            idle = -1;
        } else if (t->length > RETURN_TO_BEST * best.length) {
            lifted_tour_load(t, &best);
        }
        if (job->is_brief) {
            break;
        }
    }
    return best;
}
