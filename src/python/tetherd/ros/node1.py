"""The ROS 1 node. docs/integration.md lists its topics and parameters."""

from __future__ import annotations

import math
import sys
from typing import Any

import rospy
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped
from nav_msgs.msg import OccupancyGrid, Path
from nav_msgs.srv import GetPlan, GetPlanResponse

from ..planner import Json
from .bridge import FAILURES, Bridge, Source
from .messages import along, fill_path
from .settings import Settings, read_cable, read_text

TF_PERIOD = 0.05  # seconds


class Node:
    def __init__(self) -> None:
        settings = Settings.read(lambda name, default: rospy.get_param(f"~{name}", default))
        self.frame = settings.frame_id
        self.base = read_text("base_frame", rospy.get_param("~base_frame", "base_link")).lstrip("/")
        # Who publishes robot_pose may send only the bends of the way, so no limit is assumed.
        stamped = Source(rospy.resolve_name("robot_pose"),
                         settings.max_step if rospy.has_param("~max_step") else math.inf)
        tf = Source(f"tf from {self.frame} to {self.base}", settings.max_step)
        amcl = Source(rospy.resolve_name("amcl_pose"), settings.max_step)
        # The parameter server keeps the cable while the node restarts.
        cable = read_cable("~cable", rospy.get_param("~cable", []))
        self.bridge = bridge = Bridge(settings, rospy.get_name(), cable, [stamped, tf, amcl],
                                      rospy.resolve_name, rospy.logwarn)
        self.tether = rospy.Publisher("~tether", Path, queue_size=1, latch=True)
        rospy.Subscriber("map", OccupancyGrid, lambda grid: bridge.on_grid(bridge.map, grid))
        # Without a queue_size, no pose is dropped.
        rospy.Subscriber("robot_pose", PoseStamped,
                         lambda pose: bridge.on_pose(stamped, pose, pose.pose.position))
        rospy.Subscriber("amcl_pose", PoseWithCovarianceStamped,
                         lambda pose: bridge.on_pose(amcl, pose, pose.pose.pose.position))
        self.listen_to_tf(tf)
        rospy.Service("~make_plan", GetPlan, self.on_request)
        self.offer_reset()
        rospy.Timer(rospy.Duration(settings.update_period), self.on_timer, reset=True)

    def listen_to_tf(self, source: Source) -> None:
        try:
            import tf2_ros
        except ImportError:
            source.fault = "install tf2_ros for it"
            return
        buffer = tf2_ros.Buffer(debug=False)
        self.listener = tf2_ros.TransformListener(buffer)
        last = None

        def look_up(_: Any) -> None:
            nonlocal last
            try:
                found = buffer.lookup_transform(self.frame, self.base, rospy.Time(0))
            except tf2_ros.TransformException:
                return
            if found != last:  # the buffer goes on giving the last one after tf has stopped
                last = found
                self.bridge.on_pose(source, found, found.transform.translation)

        rospy.Timer(rospy.Duration(TF_PERIOD), look_up, reset=True)

    def offer_reset(self) -> None:
        try:
            from std_srvs.srv import Trigger
        except ImportError:
            rospy.logwarn("install std_srvs for ~reset_cable; until then, restart the node at home")
        else:
            rospy.Service("~reset_cable", Trigger, self.on_reset)

    def path(self, poses: list[Json]) -> Any:
        path = Path()
        path.header.frame_id, path.header.stamp = self.frame, rospy.Time.now()
        return fill_path(path, PoseStamped, poses)

    def on_timer(self, _: Any) -> None:
        report = self.bridge.report()
        try:
            rospy.set_param("~cable", self.bridge.cable_to_keep())
        except OSError as error:  # an exception would end the timer
            self.bridge.warn(f"~cable cannot be kept: {error}")
        if report.tether is not None:
            self.tether.publish(self.path(along(report.tether)))

    def on_request(self, request: Any) -> Any:
        try:
            goal = self.bridge.goal(request.goal)
            path = self.path(self.bridge.plan("/tp", request.start, goal=goal)["poses"])
        except FAILURES as failure:
            raise rospy.ServiceException(self.bridge.reason(failure)) from None
        if any(goal["orientation"].values()):
            path.poses[-1].pose.orientation = request.goal.pose.orientation
        return GetPlanResponse(path)

    def on_reset(self, _: Any) -> tuple[bool, str]:
        try:
            return True, self.bridge.reset()
        except FAILURES as failure:
            return False, self.bridge.reason(failure)


def main() -> None:
    rospy.init_node("tetherd")
    try:
        Node()
    except ValueError as error:
        sys.exit(f"ros1_node: {error}")
    rospy.loginfo("ready")
    rospy.spin()
