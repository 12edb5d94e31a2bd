/* Reads a point in each form that the API takes. */
#pragma once

#include "json/syntax/reader.h"

/* [x, y], {"x", "y"}, a pose of an answer, or one of ROS's geometry_msgs: Pose, PoseStamped,
 * PoseWithCovariance, PoseWithCovarianceStamped or PointStamped. A z is ignored. On a map in
 * degrees the result is in metres. */
tether_point field_point(const reader *r, const field *at);
/* The same, but an object may also have an `id`, which is left to the caller. */
tether_point field_point_with_id(const reader *r, const field *at);

/* Which way such a point faces, by its `orientation`, `goal_yaw` or `yaw`. NaN if it has none that
 * is usable: those have always been free to hold anything. */
double field_yaw(const field *at);

/* Whether this is an object with a member that only a point has. `position` alone is not one,
 * since a state has it too. */
bool field_is_point_object(const reader *r, const field *at);

/* The x and y of an object, whatever else it has. */
tether_point field_coordinates(const reader *r, const field *object);
