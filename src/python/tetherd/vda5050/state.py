"""An AGV's state message, and when it was made."""

from __future__ import annotations

import calendar
import itertools
import math
import re
import time
from dataclasses import dataclass
from typing import Any, Optional

from ..follower import Passage
from ..planner import Json, Point

TIMESTAMP = re.compile(r"(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(\.\d+)?(?:Z|\+00:?00)?")


@dataclass
class State:
    time: float  # on this machine's monotonic clock
    order_id: str
    update_id: int
    last_node: str
    has_order: bool
    is_driving: bool
    mode: str
    is_localised: bool
    position: Optional[Point]
    theta: float
    map_id: str
    errors: list[Json]
    actions: dict[str, str]  # the status of each, by its id

    @classmethod
    def read(cls, message: Json, made: float) -> State:
        """Raises KeyError, TypeError or ValueError for a message that is no state."""
        place = message.get("agvPosition") or {}
        is_localised = bool(place.get("positionInitialized", not place))
        position = (float(place["x"]), float(place["y"])) if place and is_localised else None
        if position and not math.isfinite(sum(position)):
            raise ValueError("agvPosition is not a number")
        errors = [dict(error) for error in message["errors"]]
        actions = {a["actionId"]: a["actionStatus"] for a in message.get("actionStates", [])}
        actions.update((value, "FAILED") for error in errors
                       for key, value in references(error) if key == "actionId")
        return cls(made, message["orderId"], int(message.get("orderUpdateId", 0)),
                   message["lastNodeId"], bool(message["nodeStates"]), bool(message["driving"]),
                   message["operatingMode"], is_localised, position, float(place.get("theta", 0)),
                   place.get("mapId", ""), errors, actions)

    @property
    def is_busy(self) -> bool:
        return self.has_order or self.is_driving

    @property
    def is_automatic(self) -> bool:
        """In the other modes a person steers."""
        return self.mode in ("AUTOMATIC", "SEMIAUTOMATIC")


def references(error: Json) -> list[tuple[str, str]]:
    return [(r["referenceKey"], r["referenceValue"]) for r in error.get("errorReferences") or []]


def described(error: Json) -> str:
    return str(error.get("errorDescription") or error.get("errorType") or error)


class Clock:
    """Turns the AGV's timestamps into our time. The clocks need not agree: as in NTP's filter, the
    message that was quickest so far gives the offset."""

    def __init__(self) -> None:
        self.offset = math.inf
        self.stamp, self.header = -math.inf, -1

    def time_of(self, message: Json, arrival: float) -> Optional[float]:
        """None for a message that a later one has overtaken."""
        stamp, header = seconds(message.get("timestamp")), int(message.get("headerId", 0))
        if stamp is None:
            return arrival
        if stamp < self.stamp:
            if header < self.header and self.stamp - stamp < 60:
                return None
            self.offset = math.inf  # its clock has been set back
        self.stamp, self.header = stamp, header
        self.offset = min(self.offset, arrival - stamp)
        return stamp + self.offset


def seconds(timestamp: Any) -> Optional[float]:
    """None also for a timestamp in whole seconds, which says less than its arrival does."""
    match = TIMESTAMP.fullmatch(str(timestamp))
    if not (match and match[2]):
        return None
    return calendar.timegm(time.strptime(match[1], "%Y-%m-%dT%H:%M:%S")) + float(match[2])


def timed(line: list[Point], start: float, end: float, speed: float) -> list[Passage]:
    """When the points after the first were passed, by an AGV that is no faster than `speed`."""
    driven = list(itertools.accumulate(map(math.dist, line, line[1:])))
    if driven[-1] > speed * (end - start):
        speed = math.inf  # it has just been faster
    nodes = [Passage(point, start + length / speed, end - (driven[-1] - length) / speed)
             for point, length in zip(line[1:-1], driven)]
    return [*nodes, Passage(line[-1], end, end)]
