#include "plan/zones/folding.h"

#include "geometry/mesh/locate.h"

/* A state of the automaton lies in one triangle of the planner's space. */
typedef struct fold_state {
    int32_t same_as;
    int32_t beyond[3]; /* each half-edge of that triangle, or NONE */
} fold_state;

struct folding {
    ARRAY(fold_state) states;
    place *centres;    /* by triangle of the zones' space, in the planner's */
    int32_t *state_of; /* the same; NONE if the robot's start is not connected to it */
    bool is_whole;     /* rounding has blocked no line between centres */
};

typedef struct folder {
    folding *folding;
    scope *scope, *scratch;
    walker walker;
    index_list pairs;
} folder;

static int32_t representative(const folding *f, int32_t state) {
    while (f->states.items[state].same_as != state) {
        state = f->states.items[state].same_as;
    }
    return state;
}

static int32_t add_state(folder *b) {
    int32_t state = b->folding->states.count;
    PUSH(b->scope, b->folding->states, (fold_state){state, {NONE, NONE, NONE}});
    return state;
}

/* Reads the word of the walker's last walk, and adds the states that it lacks. */
static int32_t read_walk(folder *b, int32_t state) {
    folding *f = b->folding;
    for (int32_t i = 0; i < b->walker.entered.count; i++) {
        int32_t entry = b->walker.entered.items[i], exit = mesh_twin(b->walker.mesh, entry);
        state = representative(f, state);
        if (f->states.items[state].beyond[exit % 3] == NONE) {
            int32_t added = add_state(b);
            f->states.items[state].beyond[exit % 3] = added;
            f->states.items[added].beyond[entry % 3] = state;
        }
        state = f->states.items[state].beyond[exit % 3];
    }
    return state;
}

/* Makes two states one, and so too those beyond the same edge of both. */
static void fold(folder *b, int32_t first, int32_t second) {
    fold_state *states = b->folding->states.items;
    PUSH(b->scratch, b->pairs, first);
    PUSH(b->scratch, b->pairs, second);
    while (b->pairs.count > 0) {
        first = representative(b->folding, b->pairs.items[--b->pairs.count]);
        second = representative(b->folding, b->pairs.items[--b->pairs.count]);
        fold_state *older = &states[first < second ? first : second];
        fold_state *newer = &states[first < second ? second : first];
        newer->same_as = older->same_as;
        for (int k = 0; k < 3 && first != second; k++) {
            if (older->beyond[k] == NONE) {
                older->beyond[k] = newer->beyond[k];
            } else if (newer->beyond[k] != NONE) {
                PUSH(b->scratch, b->pairs, older->beyond[k]);
                PUSH(b->scratch, b->pairs, newer->beyond[k]);
            }
        }
    }
}

static bool walk_near(folder *b, int32_t *state, place *from, point to) {
    for (int32_t i = 0; i < NEAR_POINTS; i++) {
        if (walk_to_point(&b->walker, *from, near_point(to, i))) {
            *state = read_walk(b, *state);
            *from = (place){near_point(to, i), b->walker.triangle};
            return true;
        }
    }
    return false;
}

/* From one centre to the next, by way of the middle of the edge between them. */
static bool add_word(folder *b, const mesh *m, int32_t edge) {
    folding *f = b->folding;
    int32_t state = f->state_of[edge / 3], next = mesh_twin(m, edge) / 3;
    place at = f->centres[edge / 3];
    if (!walk_near(b, &state, &at, mesh_middle(m, edge))) {
        return false;
    }
    if (f->state_of[next] == NONE) {
        bool is_free = walk_near(b, &state, &at, mesh_centroid(m, next));
        f->state_of[next] = state;
        f->centres[next] = at;
        return is_free;
    }
    if (!walk_to_place(&b->walker, at, f->centres[next])) {
        return false;
    }
    fold(b, read_walk(b, state), f->state_of[next]);
    return true;
}

static const folding *build(planner *p) {
    const mesh *m = p->zones->space->mesh;
    folding *f = NEW(p->scope, folding, 1);
    *f = (folding){.centres = NEW(p->scope, place, m->triangle_count),
                   .state_of = NEW(p->scope, int32_t, m->triangle_count)};
    for (int32_t t = 0; t < m->triangle_count; t++) {
        f->state_of[t] = NONE;
    }
    scope *scratch = scope_open(p->scope);
    folder b = {f, p->scope, scratch, .walker = {.scope = scratch, .mesh = p->space->mesh}};
    place start = cover_place(&p->configs.paths, p->start);
    int32_t first = keep_out_place(p->zones, scratch, start).triangle, state = add_state(&b);
    f->is_whole = walk_near(&b, &state, &start, mesh_centroid(m, first));
    f->state_of[first] = state;
    f->centres[first] = start;
    bool *is_done = NEW_ZEROED(scratch, bool, m->triangle_count);
    index_list queue = {0};
    PUSH(scratch, queue, first);
    for (int32_t i = 0; i < queue.count && f->is_whole; i++) {
        int32_t triangle = queue.items[i];
        is_done[triangle] = true;
        for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3 && f->is_whole; edge++) {
            int32_t twin = mesh_twin(m, edge);
            if (twin != NONE && f->state_of[twin / 3] == NONE) {
                PUSH(scratch, queue, twin / 3);
            }
            f->is_whole = twin == NONE || is_done[twin / 3] || add_word(&b, m, edge);
        }
    }
    scope_close(scratch);
    return f;
}

const folding *folding_of(planner *p) {
    return p->aids.folding = p->aids.folding ? p->aids.folding : build(p);
}

bool folding_joins(const folding *f, cover *paths, const lift states[2],
                   const int32_t triangles[2]) {
    int32_t nodes[2], read[2];
    for (int i = 0; i < 2; i++) {
        read[i] = f->is_whole ? f->state_of[triangles[i]] : NONE;
        nodes[i] = read[i] == NONE
                       ? NONE
                       : cover_move_to_place(paths, states[i], f->centres[triangles[i]]).node;
        if (nodes[i] == NONE) {
            return true;
        }
    }
    /* Each end climbs to their common ancestor, and the two must meet there in one state. */
    while (nodes[0] != nodes[1]) {
        int later = nodes[1] > nodes[0];
        const cover_node *node = &paths->nodes.items[nodes[later]];
        read[later] = f->states.items[representative(f, read[later])].beyond[node->entry % 3];
        nodes[later] = node->parent;
        if (read[later] == NONE) {
            return false;
        }
    }
    return representative(f, read[0]) == representative(f, read[1]);
}
