"""The ROS node, with rosmaster, and with this process as the robot. All bind to loopback."""

import itertools
import math
import os
import sys

import pytest
import rospy
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped, TransformStamped
from harness import eventually
from nav_msgs.msg import OccupancyGrid, Path
from nav_msgs.srv import GetPlan
from programs import EXAMPLES, Program, free_port
from solids import is_clear, length, rectangle, segments
from std_srvs.srv import Trigger
from tf2_msgs.msg import TFMessage

RADIUS = 0.25
ANCHOR = 1 + 4j
RACK = rectangle(5 + 4j, 2, 2)
OVER_THE_RACK = [ANCHOR, 3 + 6j, 7 + 6j, 8 + 4j, 7 + 2.5j]
NAMESPACES = (f"/robot{number}" for number in itertools.count())


@pytest.fixture(scope="module", autouse=True)
def ros(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("ros"), free_port()
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("ROS_")]:
            patch.delenv(name)
        patch.setenv("ROS_MASTER_URI", f"http://127.0.0.1:{port}")
        patch.setenv("ROS_IP", "127.0.0.1")
        patch.setenv("ROS_HOME", str(folder))
        master = Program(folder / "output", ["rosmaster", "--core", "--port", port])
        try:
            eventually(lambda: master_answers(master))
            rospy.init_node("test", argv=[], disable_signals=True, disable_rosout=True)
            yield
            rospy.signal_shutdown("done")
        finally:
            master.stop()


def master_answers(master):
    assert master.process.poll() is None, master.lines()
    try:
        return rospy.get_master().getPid()
    except OSError:
        return None


def pose(point, frame="map"):
    message = PoseStamped()
    message.header.frame_id = frame
    message.pose.position.x, message.pose.position.y = point.real, point.imag
    return message


def points(path):
    return [complex(p.pose.position.x, p.pose.position.y) for p in path.poses]


def grid(*solids):
    """10 by 8 metres, from (0, 0)."""
    message = OccupancyGrid()
    message.info.width, message.info.height, message.info.resolution = 80, 64, 0.125
    message.info.origin.orientation.w = 1
    cells = [complex(x + 0.5, y + 0.5) / 8 for y in range(64) for x in range(80)]
    message.data = [100 * any(s.blocks(cell, cell) for s in solids) for cell in cells]
    return message


class Robot:
    def __init__(self, start, daemon):
        self.start, self.daemon, self.space = start, daemon, next(NAMESPACES)
        self.tether = []
        self.maps = rospy.Publisher(f"{self.space}/map", OccupancyGrid, queue_size=10, latch=True)
        self.poses = rospy.Publisher(f"{self.space}/robot_pose", PoseStamped, queue_size=100)
        rospy.Subscriber(f"{self.space}/tetherd/tether", Path, self.on_tether)
        self.start_node()

    def start_node(self, *parameters):
        connections = set(self.poses.impl.connections)
        self.node = self.start(
            sys.executable, EXAMPLES / "ros1_node.py", "_anchor:=[1, 4]", "_tether_length:=10",
            f"_robot_radius:={RADIUS}", f"_url:=http://127.0.0.1:{self.daemon.port}",
            "_snap:=0.15", f"/tf:={self.space}/tf", *parameters, ROS_NAMESPACE=self.space)
        self.node.wait_for("ready")
        eventually(lambda: set(self.poses.impl.connections) - connections)

    def on_tether(self, path):
        self.tether = points(path)

    def wait_for_tether(self, *line):
        eventually(lambda: self.tether == pytest.approx(list(line), abs=1e-6))

    def drive(self, trail):
        for point in trail:
            self.poses.publish(pose(point))

    def ask(self, goal, start=PoseStamped()):
        return rospy.ServiceProxy(f"{self.space}/tetherd/make_plan", GetPlan)(start, goal, 0).plan

    def restart(self, *parameters):
        self.node.stop()
        self.start_node(*parameters)

    def publisher(self, topic, kind):
        publisher = rospy.Publisher(f"{self.space}/{topic}", kind, queue_size=100)
        eventually(publisher.get_num_connections)
        return publisher

    def reset(self):
        return rospy.ServiceProxy(f"{self.space}/tetherd/reset_cable", Trigger)()

    def refusal(self, *request):
        with pytest.raises(rospy.ServiceException) as refused:
            self.ask(*request)
        return str(refused.value)


@pytest.fixture
def robot(start, daemon):
    return Robot(start, daemon)


@pytest.fixture
def wound(robot):
    """The robot has gone over the rack, to where the way under it would be shorter."""
    robot.maps.publish(grid(RACK))
    robot.drive(OVER_THE_RACK)
    robot.wait_for_tether(ANCHOR, 4 + 5j, 6 + 5j, 7 + 2.5j)
    return robot


def check_path(line, start, goal, *solids):
    assert [line[0], line[-1]] == pytest.approx([start, goal])
    assert all(is_clear(solids, RADIUS - 1e-6, *move) for move in segments(line))


def test_a_robot_that_rests_on_its_anchor_gets_a_plan(robot):
    robot.maps.publish(grid(RACK))
    robot.drive([ANCHOR + 0.2])
    robot.wait_for_tether(ANCHOR, ANCHOR + 0.2)
    robot.drive([ANCHOR])
    eventually(lambda: robot.tether[-1] == ANCHOR)
    check_path(points(robot.ask(pose(8 + 4j))), ANCHOR, 8 + 4j, RACK)


def test_a_plan_has_dense_poses_that_face_ahead(wound):
    goal = pose(7 + 2j)
    goal.pose.orientation.z = 1
    path = wound.ask(goal, pose(7 + 2.5j))
    line = points(path)
    assert length(line) == pytest.approx(0.5)
    assert max(abs(b - a) for a, b in segments(line)) < 0.05 + 1e-6
    assert {p.header.frame_id for p in [path, *path.poses]} == {"map"}
    *on_the_way, last = [p.pose.orientation for p in path.poses]
    assert all(2 * math.atan2(q.z, q.w) == pytest.approx(-math.pi / 2) for q in on_the_way)
    assert last == goal.pose.orientation


def test_a_plan_goes_back_round_when_the_cable_would_run_out(wound):
    # Straight on, the cable would be 10^0.5 + 2 + 2 + 9.25^0.5 = 10.2 long.
    line = points(wound.ask(pose(3 + 2.5j)))
    check_path(line, 7 + 2.5j, 3 + 2.5j, RACK)
    assert max(point.imag for point in line) > 5
    wound.drive(line[::5] + line[-1:])
    wound.wait_for_tether(ANCHOR, 3 + 2.5j)


def test_the_cable_follows_a_change_of_map(wound):
    wider, shelf = rectangle(5.0625 + 4j, 2.125, 2), rectangle(7.25 + 4.25j, 0.5, 0.5)
    wound.maps.publish(grid(wider, shelf))
    wound.wait_for_tether(ANCHOR, 4 + 5j, 6.125 + 5j, 7 + 2.5j)
    check_path(points(wound.ask(pose(7.5 + 5.5j))), 7 + 2.5j, 7.5 + 5.5j, wider, shelf)
    wound.maps.publish(grid())
    wound.wait_for_tether(ANCHOR, 7 + 2.5j)


def test_the_cable_outlives_the_node(wound):
    eventually(lambda: len(rospy.get_param(f"{wound.space}/tetherd/cable")) == 3)
    wound.restart()
    wound.drive([7 + 2j])
    wound.wait_for_tether(ANCHOR, 4 + 5j, 6 + 5j, 7 + 2j)


def test_a_map_that_the_daemon_has_lost_is_stored_again(wound, daemon):
    [stored] = daemon.get("/maps").ok()["maps"]
    assert daemon.ask("DELETE", f"/maps/{stored['id']}").status == 204
    wound.drive([7 + 2j])
    wound.wait_for_tether(ANCHOR, 4 + 5j, 6 + 5j, 7 + 2j)


def test_a_refusal_says_why(wound):
    assert "unreachable" in wound.refusal(pose(5 + 4j))
    assert "from odom to map" in wound.refusal(pose(2 + 2j, "odom"))
    assert "leave the start empty" in wound.refusal(pose(2 + 2j), pose(ANCHOR))


def test_no_plan_without_a_map_and_a_known_cable(robot):
    assert "no map" in robot.refusal(pose(2 + 2j))
    robot.maps.publish(grid(RACK))
    robot.wait_for_tether(ANCHOR)
    robot.drive([8 + 4j])
    robot.node.wait_for("bring the robot home")
    assert "the cable is unknown" in robot.refusal(pose(2 + 2j))


def in_steps(trail):
    return [a + (b - a) * i / 8 for a, b in segments(trail) for i in range(8)] + trail[-1:]


def test_the_pose_may_come_from_amcl(robot):
    robot.maps.publish(grid(RACK))
    amcl = robot.publisher("amcl_pose", PoseWithCovarianceStamped)
    for point in in_steps(OVER_THE_RACK):
        message = PoseWithCovarianceStamped(header=pose(point).header)
        message.pose.pose = pose(point).pose
        amcl.publish(message)
    robot.wait_for_tether(ANCHOR, 4 + 5j, 6 + 5j, 7 + 2.5j)


def test_the_pose_may_come_from_tf(robot):
    def link(parent, child, offset):
        message = TransformStamped(header=pose(0, parent).header, child_frame_id=child)
        message.header.stamp, message.transform.rotation.w = now, 1
        message.transform.translation.x, message.transform.translation.y = offset.real, offset.imag
        return message

    robot.restart("_update_period:=0.05")
    robot.maps.publish(grid(RACK))
    tf = robot.publisher("tf", TFMessage)
    for point in in_steps(OVER_THE_RACK):
        now = rospy.Time.now()
        tf.publish([link("map", "odom", 2 + 1j), link("odom", "base_link", point - 2 - 1j)])
        eventually(lambda: len(robot.tether) > 1 and abs(robot.tether[-1] - point) < 1e-6)
    robot.wait_for_tether(ANCHOR, 4 + 5j, 6 + 5j, 7 + 2.5j)


def test_the_log_says_what_is_missing(robot):
    robot.node.wait_for(f"no map has come yet on {robot.space}/map")
    robot.node.wait_for(f"{robot.space}/robot_pose, tf from map to base_link, {robot.space}/amcl")
    robot.poses.publish(pose(ANCHOR, "odom"))
    robot.node.wait_for("robot_pose (transform it from odom to map")


@pytest.fixture
def jumped(wound):
    wound.drive([3 + 5.5j])
    wound.node.wait_for("the pose has jumped across an obstacle")
    wound.wait_for_tether()
    return wound


def test_a_jump_stops_planning_until_the_cable_is_reset_at_home(jumped):
    assert "reset_cable" in jumped.refusal(pose(2 + 2j))
    answer = jumped.reset()
    assert not answer.success and "bring it home" in answer.message
    jumped.drive([ANCHOR])
    eventually(lambda: jumped.reset().success)
    check_path(points(jumped.ask(pose(8 + 4j))), ANCHOR, 8 + 4j, RACK)


def test_a_restart_at_home_also_cures_a_jump(jumped):
    jumped.restart()
    jumped.drive([ANCHOR, 2 + 2j])
    jumped.wait_for_tether(ANCHOR, 2 + 2j)


def test_a_long_step_over_open_floor_is_a_jump_too(robot):
    robot.restart("_max_step:=1")
    robot.maps.publish(grid(RACK))
    robot.drive([ANCHOR, 2 + 7j])
    robot.node.wait_for("jumped from (1.00, 4.00) to (2.00, 7.00)")
    assert "max_step" in robot.refusal(pose(2 + 2j))


def test_a_frame_may_have_a_slash(robot):
    robot.restart("_frame_id:=/map")
    robot.maps.publish(grid(RACK))
    robot.poses.publish(pose(ANCHOR, "/map"))
    robot.poses.publish(pose(2 + 2j, "map"))
    robot.wait_for_tether(ANCHOR, 2 + 2j)


def test_a_grid_in_another_frame_is_not_the_map(wound):
    other = grid()
    other.header.frame_id = "odom"
    wound.maps.publish(other)
    wound.node.wait_for("cannot be used: transform it from odom to map")
    wound.drive([7 + 2j])
    wound.wait_for_tether(ANCHOR, 4 + 5j, 6 + 5j, 7 + 2j)
