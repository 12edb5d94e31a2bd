"""A simulated robot in this process, with the topics and the QoS of Nav2, and a true cable."""

import itertools
import math
import os
import sys
import time
from pathlib import Path as File

import rclpy
from cable import Cable
from geometry_msgs.msg import PolygonStamped, PoseArray, PoseStamped, PoseWithCovarianceStamped
from harness import eventually
from nav_msgs.msg import OccupancyGrid, Odometry, Path
from nav_msgs.srv import GetPlan
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from solids import distance, is_clear, rectangle, segments
from std_msgs.msg import Float64, String, UInt8MultiArray
from std_srvs.srv import Trigger

NODE = File(sys.executable).with_name("tetherd-ros2")
ANCHOR, RADIUS, LENGTH = 1.1 + 3.9j, 0.25, 11
RACK, PILLAR = rectangle(5 + 4j, 2, 2), rectangle(7.75 + 6.5j, 0.5, 0.5)
SOLIDS = [RACK, PILLAR]
STEP = 0.25  # AMCL's update_min_d
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
PUBLISHED = [("map", OccupancyGrid, LATCHED), ("amcl_pose", PoseWithCovarianceStamped, LATCHED),
             ("odom", Odometry, qos_profile_sensor_data), ("robot_pose", PoseStamped, 10),
             ("goal_pose", PoseStamped, 10), ("tetherd/goals", PoseArray, 10),
             ("tetherd/cover_region", PolygonStamped, 10)]
SUBSCRIBED = [("plan", Path, 10), ("working", UInt8MultiArray, 10), ("tether", Path, LATCHED),
              ("paid_out", Float64, LATCHED),
              ("status", String, QoSProfile(depth=100, durability=LATCHED.durability))]
NUMBERS = itertools.count()


def pose(point, frame="map"):
    message = PoseStamped()
    message.header.frame_id = frame
    message.pose.position.x, message.pose.position.y = float(point.real), float(point.imag)
    return message


def points(path):
    return [complex(p.pose.position.x, p.pose.position.y) for p in path.poses]


def grid(*solids, frame="map"):
    """10 by 8 metres, from (0, 0)."""
    message = OccupancyGrid()
    message.header.frame_id = frame
    message.info.width, message.info.height, message.info.resolution = 80, 64, 0.125
    cells = [complex(x + 0.5, y + 0.5) / 8 for y in range(64) for x in range(80)]
    message.data = [100 * any(s.blocks(cell, cell) for s in solids) for cell in cells]
    return message


def in_steps(line):
    for a, b in segments(line):
        count = math.ceil(abs(b - a) / STEP)
        yield from (a + (b - a) * (i + 1) / count for i in range(count))


class Robot:
    def __init__(self, start, url):
        self.start, self.url = start, url
        self.space = f"/robot{os.getpid()}_{next(NUMBERS)}"
        self.ros = rclpy.create_node("robot", namespace=self.space)
        self.executor = SingleThreadedExecutor()
        self.executor.add_node(self.ros)
        self.cable, self.source = Cable(SOLIDS, ANCHOR), "amcl_pose"
        self.publishers = {topic: self.ros.create_publisher(kind, topic, qos)
                           for topic, kind, qos in PUBLISHED}
        self.heard = {}
        for topic, kind, qos in SUBSCRIBED:
            self.heard[topic] = []
            self.ros.create_subscription(kind, f"tetherd/{topic}", self.heard[topic].append, qos)

    def close(self):
        self.executor.shutdown()
        self.ros.destroy_node()

    def offer_mask(self, mask, qos=LATCHED):
        self.ros.create_publisher(OccupancyGrid, "keepout_filter_mask", qos).publish(mask)

    def start_node(self, **changes):
        parameters = {"anchor": [ANCHOR.real, ANCHOR.imag], "tether_length": LENGTH,
                      "robot_radius": RADIUS, "url": self.url, "update_period": 0.02, **changes}
        flags = [word for name, value in parameters.items() if value is not None
                 for word in ("-p", f"{name.replace('__', '.')}:={value}")]
        for messages in self.heard.values():
            messages.clear()
        self.node = self.start(NODE, "--ros-args", "-r", f"__ns:={self.space}", *flags)
        return self.node

    def until(self, condition):
        def holds():
            assert self.node.process.poll() is None, self.node.lines()
            for _ in range(10):
                self.executor.spin_once(timeout_sec=0)
            return condition()

        return eventually(holds)

    def insist(self, act, condition):
        """DDS drops a message that is not latched until both ends have found each other."""
        due, pauses = 0, (2 ** n for n in itertools.count(1))

        def holds():
            nonlocal due
            if not (value := condition()) and time.monotonic() > due:
                act()
                due = time.monotonic() + next(pauses)
            return value

        return self.until(holds)

    def wait_for_status(self, words):
        self.until(lambda: any(words in message.data for message in self.heard["status"]))

    @property
    def tether(self):
        return points(self.heard["tether"][-1]) if self.heard["tether"] else None

    def report(self, point, source=None, frame="map"):
        source, message = source or self.source, pose(point, frame)
        if source != "robot_pose":
            stamped, message = message, self.publishers[source].msg_type(header=message.header)
            message.pose.pose = stamped.pose
        self.publishers[source].publish(message)

    def arrive(self, point):
        """Reports a position until the node has it, as a robot does that is slower than DDS."""
        self.insist(lambda: self.report(point), lambda: len(self.tether or []) > 1
                    and abs(self.tether[-1] - point) < 1e-6)

    def drive(self, line):
        """Checks the body and the true cable all the way, and the node's cable every 0.75 m."""
        assert abs(line[0] - self.cable.end) < 1e-6
        unchecked = 0
        for point in in_steps(line):
            assert is_clear(SOLIDS, RADIUS - 1e-6, self.cable.end, point)
            unchecked += abs(point - self.cable.end)
            self.cable.pull_to(point)
            assert self.cable.length <= LENGTH + 1e-6
            self.report(point)
            if unchecked > 0.5:
                self.check_cable()
                unchecked = 0
        self.check_cable()

    def check_cable(self):
        self.arrive(self.cable.end)
        assert all(
            min(distance(*piece, point) for piece in segments(other)) < 1e-5
            for one, other in itertools.permutations([self.tether, self.cable.line])
            for point in one), (self.tether, self.cable.line)
        self.until(lambda: self.heard["paid_out"]
                   and abs(self.heard["paid_out"][-1].data - self.cable.length) < 1e-5)

    def plan_by(self, act):
        plans, flags = self.heard["plan"], self.heard["working"]
        plans.clear()
        self.insist(act, lambda: plans and flags and len(plans[-1].poses) == len(flags[-1].data))
        self.working = flags[-1].data
        return plans[-1]

    def plan_to(self, goal):
        return self.plan_by(lambda: self.publishers["goal_pose"].publish(goal))

    def call(self, name, kind=Trigger, **request):
        client, futures = self.ros.create_client(kind, f"tetherd/{name}"), []
        self.until(client.service_is_ready)
        done = self.insist(lambda: futures.append(client.call_async(kind.Request(**request))),
                           lambda: [future for future in futures if future.done()])
        return done[0].result()

    def make_plan(self, goal, **request):
        return self.call("make_plan", GetPlan, goal=goal, **request).plan
