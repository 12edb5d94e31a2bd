"""The installed ROS 2 node, with real rclpy and Fast DDS on loopback."""

import math
import subprocess

import pytest
import rclpy
from geometry_msgs.msg import Point32, PolygonStamped, PoseArray
from ros2_robot import ANCHOR, RACK, RADIUS, SOLIDS, Robot, grid, points, pose
from solids import distance, is_clear, length, rectangle, segments

OVER_THE_RACK = [ANCHOR, 3 + 5.7j, 6.9 + 5.6j, 8 + 4j, 7 + 2.5j]


@pytest.fixture(scope="module", autouse=True)
def ros():
    rclpy.init(signal_handler_options=rclpy.signals.SignalHandlerOptions.NO)
    yield
    rclpy.shutdown()


@pytest.fixture
def robot(start, daemon):
    robot = Robot(start, f"http://127.0.0.1:{daemon.port}")
    yield robot
    robot.close()


def bring_up(robot, **parameters):
    """The map and AMCL's pose are there before the node is."""
    robot.publishers["map"].publish(grid(*SOLIDS))
    robot.report(robot.cable.end)
    robot.start_node(**parameters)
    if robot.source != "amcl_pose":
        robot.arrive(robot.cable.end)
    robot.wait_for_status("ready")
    return robot


def go_home(robot):
    robot.drive(points(robot.plan_by(lambda: robot.call("go_home"))))
    assert robot.cable.length < 1e-6


def test_every_socket_is_on_loopback(robot):
    bring_up(robot)
    [node] = subprocess.check_output(["pgrep", "-P", str(robot.node.process.pid)]).split()
    sockets = subprocess.check_output(["ss", "-Hanp", "--udp"], text=True).splitlines()
    addresses = [line.split()[3] for line in sockets if f"pid={int(node)}," in line]
    assert addresses and all(address.startswith("127.0.0.1:") for address in addresses)


def test_a_tour_is_followed_to_its_end(robot):
    bring_up(robot, tour__on_unreachable="skip")
    goals = [5 + 6.5j, 9 + 7j, 8 + 3j, 5 + 1.5j]
    message = PoseArray(poses=[pose(goal).pose for goal in [*goals, 5 + 4j]])
    line = points(robot.plan_by(lambda: robot.publishers["tetherd/goals"].publish(message)))
    robot.wait_for_status("goal 4 is skipped: in_obstacle")
    assert all(min(abs(point - goal) for point in line) < 1e-6 for goal in goals)
    robot.drive(line)
    assert robot.cable.length < 1e-6


def swept(line, working, spots, width):
    pieces = [piece for piece, is_on in zip(segments(line), working) if is_on]
    return sum(any(distance(*piece, spot) <= width / 2 for piece in pieces)
               for spot in spots) / len(spots)


def test_a_coverage_plan_is_followed_to_its_end(robot):
    bring_up(robot, coverage__width=1.0, spacing=0.25)
    line = points(robot.plan_by(lambda: robot.call("cover")))
    working = robot.working
    spots = [complex(x + 0.5, y + 0.5) / 2 for x in range(20) for y in range(16)]
    assert swept(line, working, [s for s in spots if is_clear(SOLIDS, 0.1, s, s)], 1.0) > 0.97
    robot.drive(line)
    assert robot.cable.length < 1e-6


def test_a_region_is_covered_with_the_tool_off_on_the_way(robot):
    bring_up(robot, coverage__width=0.5)
    region = PolygonStamped()
    region.polygon.points = [Point32(x=x, y=y) for x, y in [(7., 1.), (9., 1.), (9., 3.), (7., 3.)]]
    plan = robot.plan_by(lambda: robot.publishers["tetherd/cover_region"].publish(region))
    line, working = points(plan), robot.working
    spots = [7.1 + 1.1j + complex(x, y) / 5 for x in range(10) for y in range(10)]
    assert swept(line, working, spots, 0.5) > 0.95 and not working[0]


@pytest.mark.parametrize("source", ["amcl_pose", "odom", "robot_pose"])
def test_a_goal_is_reached_the_way_that_the_cable_allows(robot, source):
    robot.source = source
    bring_up(robot).drive(OVER_THE_RACK)
    goal = pose(2 + 2.5j)  # straight on, the cable would be 3.1 + 2 + 2 + 4.03 long
    goal.pose.orientation.z, goal.pose.orientation.w = math.sin(0.5), math.cos(0.5)
    plan = robot.plan_to(goal)
    assert max(point.imag for point in points(plan)) > 5
    assert plan.poses[-1].pose.orientation.z == pytest.approx(math.sin(0.5))
    assert {p.header.frame_id for p in [plan, *plan.poses]} == {"map"}
    assert points(robot.make_plan(goal)) == points(plan)
    robot.drive(points(plan))
    assert robot.tether == pytest.approx([ANCHOR, 2 + 2.5j])


def test_a_refusal_is_an_empty_path_with_a_reason(robot):
    bring_up(robot)
    assert robot.plan_to(pose(5 + 4j)).poses == []
    robot.wait_for_status("no plan: unreachable")
    assert robot.make_plan(pose(2 + 2j, "odom")).poses == []
    robot.wait_for_status("from odom to map")
    assert robot.make_plan(pose(2 + 2j), start=pose(8 + 2j)).poses == []
    robot.wait_for_status("leave the start empty")
    answer = robot.call("cover")
    assert not answer.success and "coverage.width" in answer.message


def test_the_node_says_what_is_missing(robot):
    robot.start_node(frame_id="/map").wait_for(f"no map has come yet on {robot.space}/map")
    robot.wait_for_status(f"{robot.space}/odom, {robot.space}/amcl_pose")
    robot.insist(lambda: robot.report(ANCHOR, "odom", "odom"), lambda: any(
        "odom (transform it from odom to map" in m.data for m in robot.heard["status"]))
    robot.publishers["map"].publish(grid(frame="floor2"))
    robot.wait_for_status("cannot be used: transform it from floor2 to map")
    robot.publishers["map"].publish(grid(*SOLIDS, frame="/map"))
    robot.report(8 + 4j)
    robot.wait_for_status("bring the robot home")
    robot.report(ANCHOR, frame="/map")
    robot.wait_for_status("ready")


@pytest.mark.parametrize("max_step, words", [(1, "jumped from"), (9, "across an obstacle")])
def test_a_jump_withdraws_the_plan_until_the_cable_is_reset(robot, max_step, words):
    bring_up(robot, max_step=max_step).drive([ANCHOR, 3.5 + 4j])
    assert robot.plan_to(pose(2 + 2j)).poses
    robot.report(6.5 + 4j)
    robot.wait_for_status(words)
    robot.until(lambda: robot.tether == [] and robot.heard["plan"][-1].poses == []
                and math.isnan(robot.heard["paid_out"][-1].data))
    assert robot.make_plan(pose(2 + 2j)).poses == []
    assert "bring it home" in robot.call("reset_cable").message
    robot.report(ANCHOR)
    robot.until(lambda: robot.call("reset_cable").success)
    assert length(points(robot.make_plan(pose(ANCHOR + 1)))) == pytest.approx(1)


def test_the_cable_outlives_the_node_in_its_file(robot, tmp_path):
    file = tmp_path / "cable.json"
    bring_up(robot, cable_file=file).drive(OVER_THE_RACK)
    robot.node.stop()
    assert not any("Traceback" in line for line in robot.node.lines())
    robot.start_node(cable_file=file)
    go_home(robot)


@pytest.mark.parametrize("change, words", [
    ({"anchor": None}, "set the parameter anchor"), ({"anchor": [1.0]}, "anchor must have points"),
    ({"snap": "wide"}, "snap must be a number")])
def test_a_bad_parameter_is_named(robot, change, words):
    node = robot.start_node(**change)
    assert node.wait_for_exit() == 1 and words in node.lines()[-1]


def test_a_mask_is_waited_for_and_never_ignored(robot):
    robot.publishers["map"].publish(grid(*SOLIDS))
    robot.report(ANCHOR)
    robot.start_node(wait_for_mask=True)
    robot.wait_for_status("no mask has come yet")
    assert robot.make_plan(pose(2 + 2j)).poses == []
    robot.offer_mask(grid(RACK, frame="odom"))
    robot.wait_for_status("keepout_filter_mask cannot be used")
    assert robot.make_plan(pose(2 + 2j)).poses == []


def test_a_mask_that_is_not_latched_is_missed_aloud(robot):
    bring_up(robot).offer_mask(grid(RACK), qos=1)
    robot.until(lambda: "no mask has come yet" in robot.heard["status"][-1].data)
    assert robot.make_plan(pose(2 + 2j)).poses == []


def test_the_robot_keeps_out_of_the_mask_and_the_cable_passes_over_it(robot):
    puddle = rectangle(2 + 2j, 1, 1)
    robot.offer_mask(grid(puddle))
    bring_up(robot, wait_for_mask=True)
    line = points(robot.plan_to(pose(2.6 + 0.6j)))
    assert line and all(is_clear([puddle], RADIUS - 1e-6, *move) for move in segments(line))
    robot.drive(line)
    assert len(robot.tether) == 2 and puddle.blocks(*robot.tether)
