#include "plan/search/k_label_search.h"

enum { MAX_STEPS = 3000000, MAX_COVER_NODES = 4000000 };

typedef struct k_label_searcher {
    scope *scope;
    config_cover *configs;
    k_label_options order;
    taut_tree tree;
    heap open;
    int32_t *passed; /* by tangent */
} k_label_searcher;

static void expand(k_label_searcher *t, int32_t index) {
    const cost_to_go *f = t->order.to_target;
    int32_t arrival = taut_tree_arrive(&t->tree, index, f);
    if (arrival != NONE) {
        heap_push(t->scope, &t->open, t->tree.steps.items[arrival].cable, arrival);
    }
    double cable = t->tree.steps.items[index].cable;
    link_span links = taut_tree_links(&t->tree, index);
    for (const tangent_link *l = links.begin; l != links.end; l++) {
        double key = cable + l->length - l->saving + cost_to_go_bound(f, l->to);
        if (key <= t->order.longest && t->passed[l->to] < t->order.rivals) {
            heap_push(t->scope, &t->open, key, taut_tree_extend(&t->tree, index, l));
        }
    }
}

/* A step is queued on an estimate, and again once it has been walked and its cable is known. */
static void visit_step(k_label_searcher *t, int32_t index) {
    step here = t->tree.steps.items[index];
    if (here.tangent == AT_TARGET) {
        t->order.longest = t->order.arrive(t->order.context, taut_tree_lift(&t->tree, index)) +
                           t->configs->space->thickness;
    } else if (t->passed[here.tangent] < t->order.rivals && here.node != NONE) {
        t->passed[here.tangent]++;
        expand(t, index);
    } else if (t->passed[here.tangent] < t->order.rivals) {
        double cable =
            config_cable_to_obstacle(t->configs, taut_tree_lift(&t->tree, index), here.tangent);
        t->tree.steps.items[index].cable = cable;
        heap_push(t->scope, &t->open, cable + cost_to_go_bound(t->order.to_target, here.tangent),
                  index);
    }
}

bool k_label_search(budget *b, config_cover *r, k_label_options order) {
    k_label_searcher t = {.scope = scope_open(b->scope), .configs = r, .order = order};
    t.order.longest += r->space->thickness;
    t.passed = NEW_ZEROED(t.scope, int32_t, 2 * r->space->mesh->convex_count);
    taut_tree_open(&t.tree, t.scope, b, r->space, &r->paths, cover_origin(&r->paths),
                   r->root_offset, order.to_target->target);
    expand(&t, 0);
    bool has_room = true;
    while (has_room && t.open.count > 0 && heap_least(&t.open) <= t.order.longest) {
        visit_step(&t, heap_pop(&t.open).item);
        has_room = !budget_tick(b) && t.tree.steps.count < MAX_STEPS &&
                   r->paths.nodes.count + r->cables->nodes.count < MAX_COVER_NODES;
    }
    scope_close(t.scope);
    return has_room;
}
