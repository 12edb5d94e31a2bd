"""One robot's cable state. docs/live.md gives the reasons for what it sends."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any, Sequence

from .planner import Json, Planner, Point, Refusal


def doubts(answer: Json) -> list[Json]:
    """The warnings that the cable could lie another way. Someone should look at each position."""
    return [warning for warning in answer["warnings"] if warning["code"] == "ambiguous_tether"]


@dataclass(frozen=True)
class Site:
    """All that decides how a cable lies. The map goes by id, since a name may move at any time."""

    map_id: str
    anchor: Point
    obstacles: Sequence[Any] = ()


@dataclass
class Robot:
    """The service remembers no robot, so each one carries its own cable. It starts at home."""

    planner: Planner
    site: Site
    tether_length: float
    radius: float
    snap: float
    cable: list[Point] = field(default_factory=list)  # past the anchor: last state, then trail
    is_taut: bool = True

    def is_at_home(self, position: Point) -> bool:
        """Home is off the anchor by up to a radius from each of two walls."""
        return math.dist(position, self.site.anchor) <= 2 * self.radius + self.snap

    def moved_to(self, position: Point) -> None:
        if not self.cable or math.dist(position, self.cable[-1]) > 0:
            self.cable.append(position)
            self.is_taut = False

    def plan(self, route: str, **task: Any) -> Json:
        """Plans from where the robot is, with the cable as it lies."""
        fields = {"tether_length": self.tether_length, "robot_radius": self.radius, **task}
        try:
            return self._ask(route, **fields)
        except Refusal as refusal:
            needed = refusal.problem.get("sufficient_snap", math.inf)
            if refusal.code != "invalid_tether" or needed > 2 * self.snap:
                raise
        # A map's error adds up over the corners that the cable wraps, so allow twice as much on
        # its length. How it lies is settled first, or the larger snap could change that.
        self.tighten()
        return self._ask(route, **{**fields, "snap": 2 * self.snap})

    def tighten(self) -> None:
        """Folds the trail into the state. A point with cable to spare can be neither stuck nor
        overdrawn, so this also works while plans are refused."""
        if self.cable and not self.is_taut:
            line = [self.site.anchor, *self.cable]
            plenty = self.tether_length + 2 * sum(map(math.dist, line, line[1:]))
            self._ask("/check", tether_length=plenty, path=self.cable[-1:])

    def change_site(self, site: Site) -> None:
        """The trail was driven before the change. Left slack, it could seem to go round an
        obstacle that was set down between it and the cable."""
        try:
            self.tighten()
        except Refusal as refusal:
            # If the old site has no place for the cable, or is gone, the change is the only cure.
            is_gone = refusal.code == "unknown_map" and site.map_id != self.site.map_id
            if not (refusal.is_stuck or is_gone):
                raise
        self.site, self.is_taut = site, False

    def _ask(self, route: str, **fields: Any) -> Json:
        start = {"tether": [self.site.anchor, *self.cable]} if self.cable else "home"
        request = {**vars(self.site), "start": start, "snap": self.snap, **fields}
        answer = self.planner.post(route, request)
        if "start" not in answer:  # /reach and /configurations
            return answer
        # If the last position is in doubt, the next ones will tell, so the trail is kept for them.
        if route == "/check" or not any(
                math.dist(doubt["position"], self.cable[-1]) <= self.snap
                for doubt in doubts(answer) if self.cable):
            tether = answer["start"]["tether"]
            self.cable, self.is_taut = tether[1:] or tether, True  # at the anchor it is one point
        return answer
