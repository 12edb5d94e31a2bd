/* The area that a round tool sweeps along a line. A point is swept if it is within the radius and
 * in sight of a point of the line that is locally nearest, or where the line turns right round.
 * Arcs are cut by chords, so the area errs on the inside.
 *
 * The loop is the convolution of the line with the tool (Guibas, Ramshaw and Stolfi, 1983): a strip
 * beside each step and a fan at each bend, which add up without being united first. */
#pragma once

#include "geometry/mesh/mesh.h"

typedef struct tool {
    double radius;
    int32_t corners;   /* of its polygon */
    const mesh *walls; /* that cast shadows; NULL if the robot keeps the tool clear of them */
} tool;

/* Appends a loop that winds `weight` times or more around what is swept, and around no other free
 * point. It may go through solid space. No point of the line equals the one before. */
void tool_sweep_line(scope *s, const tool *t, const point *line, int32_t count, int32_t weight,
                     segment_list *loops);

/* The same for a ring of a polygon, on its outer side. The loops of all its rings wind around the
 * polygon and what is swept from it. */
void tool_sweep_ring(scope *s, const tool *t, const mesh *polygon, point_list ring,
                     segment_list *loops);

/* Whether no obstacle lies between a free point and another. */
bool tool_sees(const tool *t, vec from, vec to);
