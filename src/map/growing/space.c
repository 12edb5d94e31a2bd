#include "map/growing/space.h"

#include "map/intersect.h"

/* Growing a map of square pillars takes about seven times the map's memory. A map that was accepted
 * must be usable, so only what a fine tolerance takes beyond this counts against the request. */
enum { BYTES_PER_MAP_BYTE = 8 };

static uint64_t new_serial(void) {
    static atomic_uint_fast64_t spaces_made;
    return ++spaces_made;
}

space *space_build(scope *s, budget *b, const tether_map *map, double radius, double tolerance) {
    scope *allowance = scope_allow(s, BYTES_PER_MAP_BYTE * map->info.bytes);
    scope *memory = scope_open(allowance);
    space *prepared = NEW(memory, space, 1);
    *prepared =
        (space){.memory = memory, .serial = new_serial(), .mesh = map->mesh, .radius = radius};
    const vec *offsets = NULL;
    if (radius > 0) {
        offset_shape shape = prepared->shape = offset_shape_for(radius, tolerance);
        grown_mesh grown = offset_mesh(memory, b, map->mesh, shape);
        prepared->mesh = grown.mesh;
        prepared->thickness = shape.distance / shape.cos_half_angle + OFFSET_MARGIN;
        offsets = grown.offsets;
    }
    prepared->graph = tangent_graph_build(memory, prepared->mesh, offsets);
    scope_detach(memory);
    scope_close(allowance);
    return prepared;
}

static const vec *patch_offsets(scope *s, const space *base, const mesh *real, spliced_mesh grown) {
    vec *offsets = NEW(s, vec, grown.mesh->convex_count);
    for (int32_t i = 0; i < base->mesh->convex_count; i++) {
        if (grown.convex_corners[i] != NONE) {
            offsets[grown.convex_corners[i]] = base->graph->offsets[i];
        }
    }
    for (int32_t i = 0; i < grown.changed.count; i++) {
        int32_t index = grown.changed.items[i];
        if (index < grown.mesh->convex_count) {
            offsets[index] = offset_vector(real, grown.mesh, base->shape, index, NONE);
        }
    }
    return offsets;
}

/* A union of obstacles grows to the union of what each grows to. */
const space *space_with_obstacles(scope *s, budget *b, const space *base, const tether_map *map) {
    spliced_mesh spliced = map->spliced;
    const vec *offsets = NULL;
    if (base->radius > 0) {
        spliced = mesh_intersect(s, base->mesh,
                                 offset_mesh(s, b, map->around_obstacles, base->shape).mesh);
        offsets = patch_offsets(s, base, map->mesh, spliced);
    }
    space *patched = scope_copy(s, base, 1, sizeof *base);
    patched->memory = s;
    patched->serial = new_serial();
    patched->mesh = spliced.mesh;
    patched->graph = tangent_graph_derive(s, base->graph, &spliced, offsets);
    return patched;
}

void space_free(void *prepared) {
    scope_close(((space *)prepared)->memory);
}

size_t space_bytes(const space *prepared) {
    return scope_bytes(prepared->memory) + prepared->graph->bytes;
}
