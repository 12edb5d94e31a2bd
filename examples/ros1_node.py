#!/usr/bin/env python3
"""A ROS 1 node that follows a robot's pose, keeps its cable's state, and plans with tetherd.

It only turns messages into calls on tetherd_client, which knows nothing of ROS.
docs/integration.md lists the topics and parameters.
"""

from __future__ import annotations

import math
import os
import sys
import threading
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Iterator

import rospy  # type: ignore[import]
from geometry_msgs.msg import PoseStamped  # type: ignore[import]
from nav_msgs.msg import OccupancyGrid, Path  # type: ignore[import]
from nav_msgs.srv import GetPlan, GetPlanRequest, GetPlanResponse  # type: ignore[import]
from tetherd_client import Json, Planner, Point, Refusal, Robot, Site

UPDATE_PERIOD = 0.5  # seconds


def as_json(message: Any) -> Any:
    if hasattr(message, "__slots__"):
        return {name: as_json(getattr(message, name)) for name in message.__slots__}
    return message


class Node:
    def __init__(self) -> None:
        planner = Planner(rospy.get_param("~url", "http://127.0.0.1:8080"),
                          os.environ.get("TETHERD_TOKEN"))
        # The parameter server keeps the cable while the node restarts.
        self.robot = Robot(planner, Site("", rospy.get_param("~anchor")),
                           rospy.get_param("~tether_length"), rospy.get_param("~robot_radius"),
                           rospy.get_param("~snap", 0.1), rospy.get_param("~cable", []), False)
        self.options = {"spacing": rospy.get_param("~spacing", 0.05),
                        "preferred_clearance": rospy.get_param("~preferred_clearance", 0)}
        self.frame = rospy.get_param("~frame_id", "map")
        self.grid: OccupancyGrid | None = None
        self.is_stored = False
        self.lock = threading.Lock()  # each callback has a thread of its own
        self.tether = rospy.Publisher("~tether", Path, queue_size=1, latch=True)
        rospy.Subscriber("map", OccupancyGrid, self.on_map)
        rospy.Subscriber("robot_pose", PoseStamped, self.on_pose)  # no queue_size: drop none
        rospy.Service("~make_plan", GetPlan, self.on_request)
        rospy.Timer(rospy.Duration(UPDATE_PERIOD), self.on_timer, reset=True)

    def point(self, pose: PoseStamped) -> Point:
        if pose.header.frame_id.lstrip("/") not in ("", self.frame):
            raise ValueError(f"transform poses from {pose.header.frame_id} to {self.frame} first")
        if not math.isfinite(pose.pose.position.x + pose.pose.position.y):
            raise ValueError("a pose's position is not a number")
        return pose.pose.position.x, pose.pose.position.y

    def path(self, poses: list[Json]) -> Path:
        path = Path()
        path.header.frame_id, path.header.stamp = self.frame, rospy.Time.now()
        for pose in poses:
            stamped, half = PoseStamped(header=path.header), pose.get("yaw", 0) / 2
            stamped.pose.position.x, stamped.pose.position.y = pose["x"], pose["y"]
            stamped.pose.orientation.z, stamped.pose.orientation.w = math.sin(half), math.cos(half)
            path.poses.append(stamped)
        return path

    def on_map(self, grid: OccupancyGrid) -> None:
        with self.lock:
            self.grid, self.is_stored = grid, False
        self.on_timer()

    def on_pose(self, pose: PoseStamped) -> None:
        with self.lock:
            try:
                position = self.point(pose)
                if not self.robot.cable and not self.robot.is_at_home(position):
                    raise ValueError("the cable is unknown: bring the robot home, or set ~cable")
                self.robot.moved_to(position)
            except ValueError as error:
                rospy.logerr_throttle(10, f"ignoring a pose: {error}")

    def on_timer(self, *_: Any) -> None:
        """What fails here is kept, and tried again."""
        try:
            with self.planning():
                if self.robot.site.map_id:
                    self.robot.tighten()
                    line = [self.robot.site.anchor, *self.robot.cable]
                    self.tether.publish(self.path([{"x": x, "y": y} for x, y in line]))
        except (Refusal, OSError) as error:
            rospy.logerr_throttle(10, f"tetherd: {error}")
        with self.lock:
            rospy.set_param("~cable", self.robot.cable)

    @contextmanager
    def planning(self) -> Iterator[None]:
        """Holds the lock, with the latest map stored. One that tetherd loses is stored again."""
        with self.lock:
            try:
                if self.grid and not self.is_stored:
                    self.store(self.grid)
                yield
            except Refusal as refusal:
                self.is_stored &= refusal.code != "unknown_map"
                raise

    def store(self, grid: OccupancyGrid) -> None:
        name = "ros" + rospy.get_name().replace("/", ".")[-60:]
        map_id = self.robot.planner.store({"info": as_json(grid.info), "data": grid.data}, name)
        if not self.robot.site.map_id:
            self.robot.site = replace(self.robot.site, map_id=map_id)
        self.robot.change_site(replace(self.robot.site, map_id=map_id))
        self.is_stored = True

    def on_request(self, request: GetPlanRequest) -> GetPlanResponse:
        try:
            with self.planning():
                self.check_start(request.start)
                plan = self.robot.plan("/tp", goal=self.point(request.goal), **self.options)
        except (Refusal, OSError, ValueError) as error:
            raise rospy.ServiceException(str(error)) from None
        path = self.path(plan["poses"])
        if any(as_json(request.goal.pose.orientation).values()):
            path.poses[-1].pose.orientation = request.goal.pose.orientation
        return GetPlanResponse(path)

    def check_start(self, start: PoseStamped) -> None:
        """A start without a frame means the robot's pose, as it does for move_base."""
        if not self.robot.site.map_id:
            raise ValueError("no map has come yet")
        if not self.robot.cable:
            raise ValueError("no pose at home has come yet, so the cable is unknown")
        near = self.robot.radius + self.robot.snap
        if start.header.frame_id and math.dist(self.point(start), self.robot.cable[-1]) > near:
            raise ValueError("the cable is known only where the robot is, so leave the start empty")


if __name__ == "__main__":
    rospy.init_node("tetherd")
    try:
        Node()
    except KeyError as missing:
        sys.exit(f"ros1_node: set the parameter {missing}")
    rospy.loginfo("ready")
    rospy.spin()
