"""The loop that keeps a robot going: plan, drive a little, take in what has changed, plan again.

For a real robot, implement `Vehicle`. docs/live.md explains the loop.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Iterable, Optional, Protocol

from .planner import Json, Point, Refusal
from .robot import Robot, Site, doubts


class Vehicle(Protocol):
    def follow(self, path: list[Point]) -> bool:
        """Drives along the path for a while. True once it is at the end."""

    def events(self) -> Iterable[Point | Site]:
        """Where it has been and how the site has changed since the last call, in their order."""

    def wait(self, refusal: Refusal) -> bool:
        """Stands still and calls for help. True if it is worth asking again."""

    def report(self, news: str) -> None:
        """Tells the operator."""


def replan(robot: Robot, vehicle: Vehicle, route: str, **task: Any) -> Json:
    while True:
        for event in vehicle.events():
            if isinstance(event, Site):
                robot.change_site(event)
            else:
                robot.moved_to(event)
        try:
            return robot.plan(route, **task)
        except Refusal as refusal:
            if not (refusal.is_stuck and vehicle.wait(refusal)):
                raise


def go(robot: Robot, vehicle: Vehicle, route: str, **task: Any) -> Json:
    """Returns the state on arrival."""
    while True:
        plan = replan(robot, vehicle, route, **task)
        for doubt in doubts(plan):
            vehicle.report(f"is unsure how its cable lies at {doubt['position']}")
        if vehicle.follow(plan["path"]):
            return dict(plan["end"])


def work(robot: Robot, vehicle: Vehicle, jobs: list[Point], **options: Any) -> None:
    """Does the jobs that can be done, and goes home. A refusal that it raises needs a person."""
    for goal in jobs:
        try:
            state = go(robot, vehicle, "/tp", goal=goal, **options)
            vehicle.report(f"is at {goal} on {state['paid_out']:.2f} m of cable")
        except Refusal as refusal:
            if refusal.code != "unreachable":
                raise
            vehicle.report(f"skips {goal}: {refusal.problem['goals'][0]['reason']}")
    go(robot, vehicle, "/tr", target="home", **options)
    vehicle.report("is home")


@dataclass
class MakeBelieve:
    """Drives two metres at a time without error. After the first two, the site may change."""

    name: str
    change: Optional[Site] = None
    trail: Iterable[Point] = ()

    def follow(self, path: list[Point]) -> bool:
        left = 2.0
        for index, (a, b) in enumerate(zip(path, path[1:]), 1):
            length = math.dist(a, b)
            if length > left:
                self.trail = [*path[:index], [p + (q - p) * left / length for p, q in zip(a, b)]]
                return False
            left -= length
        self.trail = path
        return True

    def events(self) -> Iterable[Point | Site]:
        events: list[Point | Site] = [*self.trail]
        if events and self.change:
            self.report("sees a pallet")
            events.append(self.change)
            self.change = None
        self.trail = ()
        return events

    def wait(self, refusal: Refusal) -> bool:
        return False

    def report(self, news: str) -> None:
        print(self.name, news)
