"""Listens to an AGV, and keeps the way that it drives and the changes of its site, with times."""

from __future__ import annotations

import itertools
import math
import time
from dataclasses import dataclass, replace
from typing import Any, Callable, Optional

from ..follower import Change, Follower, Passage, written
from ..planner import Point
from ..robot import Robot
from .agv import LIST_NAMES, Agv, Obstacles
from .link import Failure
from .order import Order
from .state import State, timed

TICK = 0.1  # seconds
REPEAT = 2  # seconds, after which a message without effect is sent again
FACTSHEET_WAIT = 10  # seconds, for an AGV that answers instant actions


@dataclass
class Limits:
    """Those that the command line gives. The factsheet may lower the last two."""

    step: float = 1
    speed: float = math.inf
    nodes: float = math.inf


def say(news: str) -> None:
    print(news, flush=True)


class Watch:
    def __init__(self, agv: Agv, robot: Robot, limits: Limits,
                 on_node: Callable[[int], None]) -> None:
        """`on_node` gets the index of each node of `order` that the AGV passes."""
        self.agv, self.limits, self.on_node = agv, limits, on_node
        self.follower = Follower(robot, "bring the AGV home, wind the cable in, and start again")
        self.site = robot.site  # as last announced
        self.placed: Optional[State] = None  # the last state with a position, since the start
        # What the follower has yet to take in. It waits until the AGV stands.
        self.way: list[Passage] = []
        self.changes: list[Change] = []
        self.order: Optional[Order] = None  # while the AGV may be driving it

    @property
    def state(self) -> State:
        assert self.agv.state
        return self.agv.state

    def wait(self, is_done: Callable[[], Any], seconds: float = math.inf,
             repeat: Optional[Callable[[], Any]] = None) -> bool:
        """False if the time ran out. `repeat` is called at once, and then now and again."""
        deadline, due = time.monotonic() + seconds, 0.0
        while not is_done():
            now = time.monotonic()
            if now > deadline and not self.agv.link.has_mail():
                return False
            if repeat and now >= due and self.agv.is_online:
                repeat()
                due = now + REPEAT
            self.listen()
        return True

    def listen(self) -> None:
        event = self.agv.receive(TICK)
        if isinstance(event, Obstacles):
            message = event.message
            if not (message.is_retained and event.shapes == self.site.obstacles):
                self.site = replace(self.site, obstacles=event.shapes)
                self.changes.append(Change(self.site, message.earliest, message.arrival))
        elif event and self.placed:
            self.follow(event, self.placed)

    def follow(self, state: State, before: State) -> None:
        if not state.is_automatic:
            self.lose(f"the AGV's operatingMode is {state.mode}, so its way is not known")
        if not state.is_localised or (state.position and state.map_id != before.map_id):
            self.lose(f"the AGV no longer has a position on the map {before.map_id}")
        if not (state.position and before.position):
            return
        # The nodes go into the trail too, so that a lost state cuts no corner.
        line = [before.position, *self.pass_nodes(state), state.position]
        if self.order:
            astray = self.order.distance_to_edge(state.position)
        else:
            astray = math.dist(before.position, state.position)
        if astray > self.limits.step:
            self.lose(f"the AGV is at {written(state.position)}, which is {astray:.2f} m off its "
                      "way and more than --max-step")
        speed = min(self.limits.speed, self.agv.limit("physicalParameters", "speedMax"))
        self.way += timed(line, before.time, state.time, speed)
        self.placed = state

    def pass_nodes(self, state: State) -> list[Point]:
        order, points = self.order, []
        while order and order.passed < order.numbers.get(state.last_node, 0):
            points.append(order.point(order.passed))
            self.on_node(order.passed)
            order.passed += 1
        return points

    def lose(self, why: str) -> None:
        self.follower.lose(why)
        self.follower.check()

    def greet(self) -> None:
        """Learns the AGV's version, its name for the list of actions, and its factsheet."""
        agv = self.agv
        self.wait(lambda: agv.version, REPEAT / 2)
        names = itertools.cycle(LIST_NAMES)
        self.wait(lambda: agv.version and agv.is_online,
                  repeat=lambda: agv.act("stateRequest", next(names)))
        for name in LIST_NAMES:
            if not agv.list_name:
                agv.act("stateRequest", name)
                self.wait(lambda: agv.list_name, REPEAT)
        if agv.factsheet is None:
            request = agv.act("factsheetRequest")
            self.wait(lambda: agv.factsheet is not None or (
                agv.state and agv.state.actions.get(request) == "FAILED"),
                FACTSHEET_WAIT if agv.list_name else REPEAT)

    def begin(self) -> None:
        self.wait(lambda: self.agv.state, repeat=self.ask_state)
        if not self.state.is_automatic:
            say(f"waiting for the operatingMode AUTOMATIC: it is {self.state.mode}")
        elif not self.state.position:
            say("waiting for the AGV to report an initialised agvPosition")
        self.wait(lambda: self.state.is_automatic and self.state.position)
        state, robot = self.state, self.follower.robot
        assert state.position
        if state.has_order:
            raise Failure(f"the AGV is busy with somebody else's order {state.order_id}")
        if not robot.is_at_home(state.position):
            raise Failure(f"the AGV is at {state.position} with an unknown cable; bring it home")
        robot.site, self.changes = self.site, []
        self.follower.moved_to(state.position)
        self.placed, self.way = state, [Passage(state.position, state.time, state.time)]

    def ask_state(self) -> None:
        self.agv.act("stateRequest")

    def catch_up(self) -> None:
        """Only a state made after the last change tells where the AGV was when it came."""
        self.wait(lambda: not self.changes or self.way[-1].earliest >= self.changes[-1].latest,
                  repeat=self.ask_state)
        self.follower.catch_up(self.way, self.changes)
        self.way, self.changes = self.way[-1:], []
