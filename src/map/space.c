/* Builds a disc robot's configuration space: the grown obstacles, their mesh and its tangent graph.
 */
#include "map/space.h"

#include "map/offset.h"

space *space_build(scope *s, budget *b, const tether_map *map, double radius, double tolerance) {
    scope *memory = scope_open(s);
    space *prepared = NEW(memory, space, 1);
    *prepared = (space){.memory = memory, .mesh = map->mesh, .radius = radius};
    const vec *offsets = NULL;
    if (radius > 0) {
        offset_shape shape = offset_shape_for(radius, tolerance);
        segment_list walls = offset_walls(memory, b, map->mesh, shape);
        prepared->mesh = mesh_build(memory, &walls);
        prepared->thickness = shape.distance / cos(shape.half_angle) + OFFSET_MARGIN;
        scope_free(memory, walls.items);
        offsets = offset_vectors(memory, map->mesh, prepared->mesh, shape);
    }
    prepared->graph = tangent_graph_build(memory, prepared->mesh, offsets);
    scope_detach(memory);
    return prepared;
}

void space_free(void *prepared) {
    scope_close(((space *)prepared)->memory);
}

size_t space_bytes(const space *prepared) {
    return scope_bytes(prepared->memory) + prepared->graph->bytes;
}
