"""The ROS 2 node. docs/integration.md lists its topics and parameters."""

from __future__ import annotations

import json
import math
import pathlib
import sys
from typing import Any, Callable

import rclpy
from geometry_msgs.msg import PolygonStamped, PoseArray, PoseStamped, PoseWithCovarianceStamped
from nav_msgs.msg import OccupancyGrid, Odometry, Path
from nav_msgs.srv import GetPlan
from rclpy.callback_groups import MutuallyExclusiveCallbackGroup
from rclpy.executors import ExternalShutdownException, MultiThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from std_msgs.msg import Float64, String, UInt8MultiArray
from std_srvs.srv import Trigger

from ..planner import Json, Point
from .bridge import FAILURES, Bridge, Source
from .messages import along, check_frame, fill_path, pose_of, position_of
from .settings import Settings, read_cable, read_text

OWN_FIELDS = {"route", "map", "map_id", "anchor", "start", "goal", "goals", "keep_out", "spacing"}
POSE_QUEUE = 1000
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
# AMCL is silent while the robot stands, so its latched pose is the only one to be had then.
LATCHED_POSES = QoSProfile(depth=POSE_QUEUE, durability=DurabilityPolicy.TRANSIENT_LOCAL)
# A subscription with best effort hears both kinds of publisher.
SENSOR_POSES = QoSProfile(depth=POSE_QUEUE, reliability=ReliabilityPolicy.BEST_EFFORT)
# A plan is not latched, since it holds only from where the robot was when it was made.
COMMANDS = QoSProfile(depth=10)


class Node:
    def __init__(self, node: Any) -> None:
        self.node = node
        settings = Settings.read(self.parameter)
        file = read_text("cable_file", self.parameter("cable_file", ""))
        self.cable_file = pathlib.Path(file).expanduser() if file else None
        self.kept = self.load_cable()
        stamped, odometry, amcl = sources = [
            Source(node.resolve_topic_name(topic), settings.max_step)
            for topic in ("robot_pose", "odom", "amcl_pose")]
        self.bridge = bridge = Bridge(settings, node.get_fully_qualified_name(), list(self.kept),
                                      sources, node.resolve_topic_name, self.warn)
        bridge.needs_mask = bool(self.parameter("wait_for_mask", False))
        self.trouble: str | None = None
        self.has_plan = False

        self.plan = node.create_publisher(Path, "~/plan", COMMANDS)
        self.working = node.create_publisher(UInt8MultiArray, "~/working", COMMANDS)
        self.tether = node.create_publisher(Path, "~/tether", LATCHED)
        self.paid_out = node.create_publisher(Float64, "~/paid_out", LATCHED)
        self.status = node.create_publisher(String, "~/status", LATCHED)

        # These have a thread of their own, and go on while a plan is made.
        inputs = MutuallyExclusiveCallbackGroup()
        for kind, topic, callback, qos in [
            (OccupancyGrid, "map", lambda m: bridge.on_grid(bridge.map, m), LATCHED),
            (OccupancyGrid, "keepout_filter_mask", lambda m: bridge.on_grid(bridge.mask, m),
             LATCHED),
            (PoseStamped, "robot_pose", lambda m: bridge.on_pose(stamped, m, m.pose.position),
             SENSOR_POSES),
            (Odometry, "odom", lambda m: bridge.on_pose(odometry, m, m.pose.pose.position),
             SENSOR_POSES),
            (PoseWithCovarianceStamped, "amcl_pose",
             lambda m: bridge.on_pose(amcl, m, m.pose.pose.position), LATCHED_POSES),
        ]:
            node.create_subscription(kind, topic, callback, qos, callback_group=inputs)

        node.create_subscription(PoseStamped, "goal_pose", self.on_goal, COMMANDS)
        node.create_subscription(PoseArray, "~/goals", self.on_goals, COMMANDS)
        node.create_subscription(PolygonStamped, "~/cover_region", self.on_region, COMMANDS)
        node.create_service(GetPlan, "~/make_plan", self.on_request)
        self.offer("~/cover", lambda: self.publish_plan(self.cover))
        self.offer("~/go_home", lambda: self.publish_plan(lambda: self.ask("/tr", target="home")))
        self.offer("~/reset_cable", self.reset)
        node.create_timer(settings.update_period, self.on_timer)

    def parameter(self, name: str, default: Any) -> Any:
        return self.node.get_parameter(name).value if self.node.has_parameter(name) else default

    def fields(self, prefix: str) -> Json:
        """Parameters that go into a request as they are. The daemon checks them."""
        found = self.node.get_parameters_by_prefix(prefix)
        for name in OWN_FIELDS & found.keys():
            raise ValueError(f"remove the parameter {prefix}.{name}: the node sets that itself")
        return {name: parameter.value for name, parameter in found.items()}

    def warn(self, text: str) -> None:
        self.node.get_logger().warning(text)

    def path(self, poses: list[Json]) -> Any:
        path = Path()
        path.header.frame_id = self.bridge.settings.frame_id
        path.header.stamp = self.node.get_clock().now().to_msg()
        return fill_path(path, PoseStamped, poses)

    def offer(self, service: str, act: Callable[[], tuple[bool, str]]) -> None:
        def on_call(_: Any, response: Any) -> Any:
            response.success, response.message = act()
            return response

        self.node.create_service(Trigger, service, on_call)

    def expect_mask(self) -> None:
        """A mask that somebody offers may be late, or have a QoS with which it never comes."""
        self.bridge.needs_mask |= self.node.count_publishers(self.bridge.mask.topic) > 0

    def ask(self, route: str, start: Any = None, **task: Any) -> Json:
        self.expect_mask()
        return self.bridge.plan(route, start, **{**self.fields("request"), **task})

    def cover(self, **task: Any) -> Json:
        fields = self.fields("coverage")
        if "width" not in fields:
            raise ValueError("set the parameter coverage.width to the tool's diameter")
        return self.ask("/coverage", **{**fields, **task})

    def publish_plan(self, make: Callable[[], Json]) -> tuple[bool, str]:
        try:
            plan = make()
        except FAILURES as failure:
            self.publish_poses([])
            return False, self.refuse(failure)
        self.publish_poses(plan["poses"])
        news = f"planned {plan['length']:.2f} m"
        if areas := plan.get("coverage"):
            news += f", which covers {areas['covered']:.2f} of {areas['region']:.2f} m2"
        for skipped in plan["skipped"]:
            news += f"; goal {skipped['goal']} is skipped: {skipped['reason']}"
        self.status.publish(String(data=news))
        return True, news

    def publish_poses(self, poses: list[Json]) -> None:
        """An empty path withdraws the plan before it."""
        self.has_plan = bool(poses)
        self.working.publish(UInt8MultiArray(data=[int(p.get("working", 0)) for p in poses]))
        self.plan.publish(self.path(poses))

    def refuse(self, failure: Exception) -> str:
        news = f"no plan: {self.bridge.reason(failure)}"
        self.warn(news)
        self.status.publish(String(data=news))
        return news

    def on_goal(self, goal: Any) -> None:
        self.publish_plan(lambda: self.ask("/tp", goal=self.bridge.goal(goal)))

    def on_goals(self, goals: Any) -> None:
        def tour() -> Json:
            check_frame(goals, self.bridge.settings.frame_id)
            return self.ask("/ttsp", goals=[pose_of(pose) for pose in goals.poses],
                            **self.fields("tour"))

        self.publish_plan(tour)

    def on_region(self, region: Any) -> None:
        def coverage() -> Json:
            check_frame(region, self.bridge.settings.frame_id)
            return self.cover(region=[[position_of(point) for point in region.polygon.points]])

        self.publish_plan(coverage)

    def on_request(self, request: Any, response: Any) -> Any:
        """A service of ROS 2 cannot fail, so a refusal is an empty path."""
        try:
            plan = self.ask("/tp", request.start, goal=self.bridge.goal(request.goal))
            response.plan = self.path(plan["poses"])
        except FAILURES as failure:
            self.refuse(failure)
        return response

    def reset(self) -> tuple[bool, str]:
        try:
            return True, self.bridge.reset()
        except FAILURES as failure:
            return False, self.bridge.reason(failure)

    def on_timer(self) -> None:
        self.expect_mask()
        report = self.bridge.report()
        self.save_cable()
        if report.tether == [] and self.has_plan:
            self.publish_poses([])
        if report.trouble != self.trouble:
            self.trouble = report.trouble
            self.status.publish(String(data=report.trouble or "ready"))
            if not report.trouble:
                self.node.get_logger().info("ready")
        line = report.tether or []
        length = sum(map(math.dist, line, line[1:])) if len(line) > 1 else math.nan
        self.paid_out.publish(Float64(data=length))
        if report.tether is not None:
            self.tether.publish(self.path(along(line)))

    def load_cable(self) -> list[Point]:
        if not (self.cable_file and self.cable_file.exists()):
            return []
        try:
            return read_cable("it", json.loads(self.cable_file.read_text()))
        except (OSError, ValueError) as error:
            raise ValueError(f"the cable_file {self.cable_file} cannot be read ({error}); "
                             "remove it, and start at home") from None

    def save_cable(self) -> None:
        cable = self.bridge.cable_to_keep()
        if self.cable_file and cable != self.kept:
            draft = self.cable_file.with_name(self.cable_file.name + ".new")
            try:
                draft.write_text(json.dumps(cable))
                draft.replace(self.cable_file)
                self.kept = cable
            except OSError as error:
                self.bridge.warn(f"the cable_file cannot be written: {error}")


def main() -> None:
    rclpy.init()
    node = rclpy.create_node("tetherd", automatically_declare_parameters_from_overrides=True)
    try:
        Node(node)
    except ValueError as error:
        sys.exit(f"tetherd-ros2: {error}")
    executor = MultiThreadedExecutor(num_threads=2)
    executor.add_node(node)
    try:
        executor.spin()
    except (KeyboardInterrupt, ExternalShutdownException):
        pass
    except Exception:
        if rclpy.ok():  # else a signal has ended the context under a callback
            raise
    finally:
        executor.shutdown()
        rclpy.try_shutdown()
