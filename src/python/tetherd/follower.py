"""Follows a robot's cable through reports that may jump or stop. It knows no middleware."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any, Optional, Sequence

from .planner import Json, Point, Refusal
from .robot import Robot, Site


class Lost(Exception):
    """Nobody knows how the cable lies, so no plan is safe."""


@dataclass(frozen=True)
class Passage:
    """The robot was at this position at some time from `earliest` to `latest`."""

    position: Point
    earliest: float
    latest: float


@dataclass(frozen=True)
class Change:
    """The site became this at some time from `earliest` to `latest`."""

    site: Site
    earliest: float
    latest: float


class Follower:
    """Takes the cable to be wound in when the robot is first seen at home. `cure` tells the
    operator what to do once it is lost."""

    def __init__(self, robot: Robot, cure: str = "wind it in at home, and reset it") -> None:
        self.robot, self.cure = robot, cure
        self.position: Optional[Point] = None
        self.lost: Optional[str] = None

    def moved_to(self, position: Point, max_step: float = math.inf) -> None:
        """After a step of more than `max_step`, the way that the robot took is unknown."""
        self.position, cable = position, self.robot.cable
        if self.lost or not (cable or self.robot.is_at_home(position)):
            return
        if cable and math.dist(cable[-1], position) > max_step:
            self.lose(f"the pose has jumped from {written(cable[-1])} to {written(position)}, "
                      f"which is more than max_step ({max_step:g})")
            return
        # A robot that stands and jitters must not grow its trail for as long as the daemon is away.
        if not self.robot.is_taut and len(cable) > 1 and all(
                math.dist(cable[-2], point) < self.robot.snap / 4
                for point in (cable[-1], position)):
            cable.pop()
        self.robot.moved_to(position)

    def lose(self, why: str) -> None:
        self.lost = self.lost or why

    def reset(self) -> None:
        """The operator vouches that the cable is wound in."""
        if self.position is None:
            raise Lost("no pose has come yet")
        if not self.robot.is_at_home(self.position):
            raise Lost(f"the robot is at {written(self.position)}, so bring it home to "
                       f"{written(self.robot.site.anchor)} first")
        self.lost, self.robot.cable = None, []
        self.robot.moved_to(self.position)

    def check(self) -> None:
        if self.lost:
            raise self._unknown(self.lost)
        if not self.robot.cable:
            raise Lost("the cable is unknown: bring the robot home, with its cable wound in")

    def tether(self) -> list[Point]:
        """The taut cable, from the anchor to the robot."""
        self.check()
        try:
            self.robot.tighten()
        except Refusal as refusal:
            if refusal.code not in ("invalid_tether", "start_blocked"):
                raise
            # The trail is kept, since the fault may be the map's, and the next one may mend it.
            place = written(refusal.problem.get("position", self.robot.cable[-1]))
            raise self._unknown(f"the pose has jumped across an obstacle at {place}, or the map "
                                f"has put one on the cable ({refusal.code})") from None
        return [self.robot.site.anchor, *self.robot.cable]

    def plan(self, route: str, **task: Any) -> Json:
        self.check()
        return self.robot.plan(route, **task)

    def catch_up(self, way: Sequence[Passage], changes: Sequence[Change]) -> None:
        """Takes in a way that begins where the robot was, and the changes made meanwhile.

        An obstacle catches the cable only if it stood there before the cable swept by. So each
        change is tried at every point where the robot may have been, and all must end alike."""
        windows = [window(way, change) for change in changes]
        # At index n are the robots that can be, after n of the changes.
        robots = [[self.robot]] + [[] for _ in changes]
        for index, passage in enumerate(way):
            for group in robots:
                for robot in group:
                    robot.moved_to(passage.position)
            for n, (change, places) in enumerate(zip(changes, windows)):
                if index in places:
                    newer = [changed(robot, change.site) for robot in robots[n]]
                    robots[n + 1] = distinct(newer + robots[n + 1])
                if index == places[-1]:
                    robots[n] = []
        self.position = way[-1].position
        first, *others = distinct(robots[-1])
        vars(self.robot).update(vars(first))
        if others:
            self.lose("the obstacles changed while the robot was not heard, and the cable may lie "
                      "on either side of one")

    def _unknown(self, why: str) -> Lost:
        return Lost(f"the cable is unknown: {why}; {self.cure}")


def written(point: Point) -> str:
    return f"({point[0]:.2f}, {point[1]:.2f})"


def window(way: Sequence[Passage], change: Change) -> range:
    """From the last point surely passed before the change, to the first surely passed after."""
    first = max((i for i, p in enumerate(way) if p.latest <= change.earliest), default=0)
    later = (i for i in range(first, len(way)) if way[i].earliest >= change.latest)
    return range(first, next(later, len(way) - 1) + 1)


def changed(robot: Robot, site: Site) -> Robot:
    copy = replace(robot, cable=list(robot.cable))
    copy.change_site(site)
    return copy


def distinct(robots: list[Robot]) -> list[Robot]:
    """One robot for each way that the cable lies. Nothing is set down on the cable or the robot,
    so those for which it would have been are left out, unless there are no others."""
    if len(robots) == 1:
        return robots
    kept: list[Robot] = []
    for robot in robots:
        try:
            robot.tighten()
        except Refusal as refusal:
            if not refusal.is_stuck:
                raise
        else:
            if not any(lie_alike(robot, other) for other in kept):
                kept.append(robot)
    return kept or robots[:1]


def lie_alike(one: Robot, other: Robot) -> bool:
    """Taut cables with one end bend at the same corners, or they differ."""
    return len(one.cable) == len(other.cable) and all(
        math.dist(a, b) <= one.snap / 10 for a, b in zip(one.cable, other.cable))
