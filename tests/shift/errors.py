"""How wrong the robot's knowledge may be, in metres, and what a client must make of that.

These are the simulation's assumptions. docs/design/trails.md lists the others.
"""

import math

BODY = 0.22  # the robot's true radius
DRIFT = 0.04  # of the position that it reports from the true one
TRACKING = 0.02  # of the position that it reports from the path
SHIFT = 0.04  # of any place on the floor from one registration of the map to the next
SURVEY = 0.02  # a solid is drawn larger by up to this on each side, anew with each registration
CELL = 0.03  # or the map is a grid, in which each cell that a solid touches is occupied
SENSING = 0.02  # an obstacle is seen this far off, and so is drawn larger by this on each side

# What is drawn covers the true solid. A corner sticks out furthest.
OUTLINE = max(max(SURVEY, CELL) * math.sqrt(2), SENSING * (1 + math.sqrt(2)))

RADIUS = BODY + DRIFT + TRACKING
SNAP = DRIFT + TRACKING + SHIFT + OUTLINE
TOLERANCE = RADIUS / 20  # the planner's default
LEAST_GAP = 2.5 * OUTLINE  # solids that do not overlap leave a cable room, even as they are drawn
