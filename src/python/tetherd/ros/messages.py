"""Reads and fills the messages that ROS 1 and ROS 2 have in common, without importing either."""

from __future__ import annotations

import array
import base64
import math
from typing import Any, Callable, Iterable

from ..planner import Json, Point


def check_frame(message: Any, frame: str) -> None:
    """tf once wrote frames with a slash. A message without a frame is taken to be in ours."""
    given = message.header.frame_id.lstrip("/")
    if given not in ("", frame):
        raise ValueError(f"transform it from {given} to {frame} first, or set frame_id")


def position_of(point: Any) -> Point:
    if not math.isfinite(point.x + point.y):
        raise ValueError("its position is not a number")
    return point.x, point.y


def pose_of(pose: Any) -> Json:
    """A geometry_msgs/Pose, as the daemon takes it."""
    x, y = position_of(pose.position)
    orientation = {axis: getattr(pose.orientation, axis) for axis in "xyzw"}
    if not math.isfinite(sum(orientation.values())):
        raise ValueError("its orientation is not a number")
    return {"position": {"x": x, "y": y}, "orientation": orientation}


def chart_of(grid: Any) -> Json:
    info = {name: getattr(grid.info, name) for name in ("width", "height", "resolution")}
    return {"info": {**info, "origin": pose_of(grid.info.origin)},
            "data": base64.b64encode(array.array("b", grid.data)).decode()}


def along(line: Iterable[Point]) -> list[Json]:
    return [{"x": point[0], "y": point[1]} for point in line]


def fill_path(path: Any, new_pose: Callable[..., Any], poses: Iterable[Json]) -> Any:
    """Adds a plan's poses to a nav_msgs/Path that has its header."""
    for pose in poses:
        stamped, half = new_pose(header=path.header), pose.get("goal_yaw", pose.get("yaw", 0)) / 2
        stamped.pose.position.x, stamped.pose.position.y = float(pose["x"]), float(pose["y"])
        stamped.pose.orientation.z, stamped.pose.orientation.w = math.sin(half), math.cos(half)
        path.poses.append(stamped)
    return path
