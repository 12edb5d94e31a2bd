#include "plan/anneal/planner_copy.h"

static void copy_cover(scope *s, cover *c) {
    c->walker = (walker){.scope = s, .mesh = c->walker.mesh};
    c->nodes.items = scope_copy(s, c->nodes.items, (size_t)c->nodes.count, sizeof *c->nodes.items);
    c->nodes.capacity = c->nodes.count;
}

planner *planner_copy(const planner *p, const budget *b) {
    scope *s = scope_open(b->scope);
    planner *own = scope_copy(s, p, 1, sizeof *p);
    config_cover *c = &own->configs;
    own->scope = c->scope = s;
    own->budget = *b;
    own->funnel = (funnel){.scope = s};
    own->stats = NEW_ZEROED(s, tether_stats, 1);
    c->chain = c->unwrapped = (index_list){0};
    c->cable_wraps = c->path_wraps = (wrapping_list){0};
    c->line = (bend_list){0};
    c->known.items = scope_copy(s, c->known.items, (size_t)c->known.count, sizeof *c->known.items);
    c->known.capacity = c->known.count;
    copy_cover(s, &c->paths);
    c->cables = &c->paths;
    if (config_cover_is_disc(&p->configs)) {
        c->cables = scope_copy(s, p->configs.cables, 1, sizeof(cover));
        copy_cover(s, c->cables);
    }
    return own;
}
