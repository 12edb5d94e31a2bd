"""All that the two nodes do, but for talking to ROS.

Messages are only queued, so that none is dropped during a long plan. Whoever next needs the cable
takes them in, in their order.
"""

from __future__ import annotations

import math
import os
import threading
import time
from collections import deque
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Callable, Optional, TypeVar

from ..follower import Follower, Lost
from ..planner import Json, Planner, Point, Refusal
from ..robot import Robot, Site
from .messages import chart_of, check_frame, pose_of, position_of
from .settings import Settings

FAILURES = (Lost, Refusal, OSError, ValueError)
HANDOVER = 2  # seconds without a pose, after which a source gives way to a worse one
REPEAT = 10  # seconds before the log says the same again
Result = TypeVar("Result")


@dataclass
class Source:
    """Where poses may come from."""

    name: str
    max_step: float
    heard: float = -math.inf
    fault: str = ""


@dataclass
class Grid:
    """The latest map or mask, and what the daemon has made of it."""

    topic: str
    name: str
    chart: Optional[Json] = None
    map_id: str = ""
    fault: str = ""


@dataclass
class Report:
    """What a node publishes. A tether of None is one that cannot be worked out just now."""

    tether: Optional[list[Point]]
    trouble: str = ""


class Bridge:
    def __init__(self, settings: Settings, node: str, cable: list[Point], sources: list[Source],
                 resolve: Callable[[str], str], log: Callable[[str], None]) -> None:
        """The best of the `sources` comes first. `resolve` gives a topic's full name."""
        self.settings, self.sources, self.log = settings, sources, log
        planner = Planner(settings.url, os.environ.get("TETHERD_TOKEN"))
        self.robot = Robot(planner, Site("", settings.anchor), settings.tether_length,
                           settings.robot_radius, settings.snap, cable, is_taut=False)
        cure = f"bring the robot home, wind the cable in, and call {node}/reset_cable"
        self.follower = Follower(self.robot, cure)
        name = node.replace("/", ".")
        self.map = Grid(resolve("map"), "ros" + name[-60:])
        self.mask = Grid(resolve("keepout_filter_mask"), "mask" + name[-59:])
        self.needs_mask = False
        self.is_lost = False
        self.events: deque[Callable[[], None]] = deque()
        self.lock = threading.Lock()
        self.logged: dict[str, float] = {}

    def warn(self, text: str) -> None:
        now = time.monotonic()
        self.logged = {old: at for old, at in list(self.logged.items()) if now < at + REPEAT}
        if text not in self.logged:
            self.logged[text] = now
            self.log(text)

    def on_pose(self, source: Source, message: Any, point: Any) -> None:
        try:
            check_frame(message, self.settings.frame_id)
            position = position_of(point)
        except ValueError as error:
            source.fault = str(error)
            return
        source.heard, source.fault = time.monotonic(), ""
        # Sources lag each other, so their mixture would zigzag.
        better = self.sources[:self.sources.index(source)]
        if all(other.heard < source.heard - HANDOVER for other in better):
            self.events.append(partial(self.follower.moved_to, position, source.max_step))

    def on_grid(self, grid: Grid, message: Any) -> None:
        try:
            check_frame(message, self.settings.frame_id)
            grid.chart = chart_of(message)
        except ValueError as error:
            fault = f"the grid on {grid.topic} cannot be used: {error}"
            self.warn(fault)
            # Some other robot's map may be ignored, but never a place to keep out of.
            if grid is self.mask or not grid.chart:
                self.events.append(partial(setattr, grid, "fault", fault))
        else:
            self.events.append(partial(self._store, grid, grid.chart))

    def report(self) -> Report:
        """Trouble is logged too. What has failed is tried again the next time."""
        report = Report(None)
        try:
            self._run(partial(self._fill, report))
        except FAILURES as failure:
            report.trouble = self.reason(failure)
            self.warn(report.trouble)
        return report

    def cable_to_keep(self) -> list[Point]:
        """For a restart. One that is lost is not kept, so that the node starts afresh at home."""
        with self.lock:
            return [] if self.is_lost or self.follower.lost else list(self.robot.cable)

    def plan(self, route: str, start: Any = None, **task: Any) -> Json:
        plan = self._run(partial(self._plan, route, start, task))
        for warning in plan["warnings"]:
            if warning["code"] not in ("snapped", "tether_overdrawn"):  # routine on the move
                self.warn(f"{warning['code']}: {warning['detail']}")
        return plan

    def goal(self, stamped: Any) -> Json:
        try:
            check_frame(stamped, self.settings.frame_id)
            return pose_of(stamped.pose)
        except ValueError as error:
            raise ValueError(f"a pose cannot be used: {error}") from None

    def reset(self) -> str:
        self._run(self.follower.reset)
        self.is_lost = False
        return "the cable is taken to be wound in"

    def reason(self, failure: Exception) -> str:
        if isinstance(failure, OSError):
            return f"tetherd does not answer at {self.settings.url}: {failure}"
        if isinstance(failure, Refusal) and failure.problem.get("pointer", "").startswith(
                "/keep_out"):
            return f"tetherd rejects the mask on {self.mask.topic}: {failure}"
        return str(failure)

    def _run(self, work: Callable[[], Result]) -> Result:
        with self.lock:
            try:
                self._catch_up()
                return work()
            except Refusal as refusal:
                if refusal.code != "unknown_map":
                    raise
            for grid in (self.mask, self.map):  # the daemon has lost one
                if grid.map_id and not grid.fault:
                    self._store(grid, grid.chart)
            self._catch_up()
            return work()

    def _catch_up(self) -> None:
        for _ in range(len(self.events)):
            self.events[0]()  # it stays in the queue if it fails
            self.events.popleft()

    def _store(self, grid: Grid, chart: Optional[Json]) -> None:
        if chart is None or chart is not grid.chart:
            return
        try:
            map_id = self.robot.planner.store(chart, grid.name)
        except Refusal as refusal:
            if refusal.problem["status"] not in (400, 413):
                raise
            grid.fault = f"tetherd rejects the grid on {grid.topic}: {refusal}"
            return
        if grid is self.map:
            site = replace(self.robot.site, map_id=map_id)
            if grid.map_id:
                self.robot.change_site(site)
            else:
                self.robot.site = site
        grid.map_id, grid.fault = map_id, ""

    def _fill(self, report: Report) -> None:
        try:
            if self.map.map_id and not self.robot.cable:
                report.tether = [self.settings.anchor]
            self._check_inputs()
            report.tether = self._tether()
        except Lost:
            if self.is_lost:
                report.tether = []
            raise
        self._check_mask()

    def _tether(self) -> list[Point]:
        try:
            tether = self.follower.tether()
        except Lost:
            self.is_lost = bool(self.robot.cable)
            raise
        self.is_lost = False
        return tether

    def _plan(self, route: str, start: Any, task: Json) -> Json:
        self._check_inputs()
        here = self._tether()[-1]
        self._check_mask()
        # A start without a frame means the robot's pose, as it does for move_base.
        if start is not None and start.header.frame_id:
            there = tuple(self.goal(start)["position"].values())
            if math.dist(there, here) > self.robot.radius + self.robot.snap:
                raise ValueError(
                    "the cable is known only where the robot is, so leave the start empty")
        options: Json = {name: getattr(self.settings, name)
                         for name in ("spacing", "preferred_clearance")}
        if self.mask.map_id:
            options["keep_out"] = [{"map_id": self.mask.map_id}]
        return self.follower.plan(route, **{**task, **options})

    def _check_inputs(self) -> None:
        missing = []
        if self.map.fault or not self.map.map_id:
            missing.append(self.map.fault or f"no map has come yet on {self.map.topic}")
        # A source that has gone bad leaves the robot at a place where it no longer is.
        usable = [s for s in self.sources if s.heard > -math.inf and not s.fault]
        if self.follower.position is None or not usable:
            tried = ", ".join(s.name + (f" ({s.fault})" if s.fault else "") for s in self.sources)
            missing.append(f"the cable is unknown, since no pose has come from any of: {tried}")
        if missing:
            raise Lost("; ".join(missing))

    def _check_mask(self) -> None:
        if self.mask.fault or (self.needs_mask and not self.mask.map_id):
            raise ValueError(self.mask.fault or f"no mask has come yet on {self.mask.topic}")
