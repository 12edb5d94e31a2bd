"""Drives a tour. When the obstacles change, it cancels the order and plans the rest."""

from __future__ import annotations

import itertools
import math
import re
import time
from dataclasses import dataclass, replace
from typing import Any, Callable, Optional

from ..follower import Change, Follower, Passage, written
from ..planner import Json, Point, Refusal
from ..robot import Robot, doubts
from .agv import LIST_NAMES, Agv, Obstacles
from .link import Failure
from .order import Order
from .state import State, described, references, timed

TICK = 0.1  # seconds
REPEAT = 2  # seconds, after which a message without effect is sent again
ATTEMPTS = 5  # to send an order
FACTSHEET_WAIT = 10  # seconds, for an AGV that answers instant actions
PARTING = 8  # seconds for a last cancellation, within the 10 that Docker gives
REJECTION = re.compile(r"(?!noOrderToCancel).*(order|validation|route)", re.IGNORECASE)


@dataclass
class Limits:
    """Those that the command line gives. The factsheet may lower the last two."""

    step: float = 1
    speed: float = math.inf
    nodes: float = math.inf


def say(news: str) -> None:
    print(news, flush=True)


class Master:
    def __init__(self, agv: Agv, robot: Robot, goals: list[Any], options: Json,
                 limits: Limits) -> None:
        self.agv, self.options, self.limits = agv, options, limits
        self.follower = Follower(robot, "bring the AGV home, wind the cable in, and start again")
        self.to_do = dict(enumerate(goals))
        self.site = robot.site  # as last announced
        self.placed: Optional[State] = None  # the last state with a position, since the start
        # What the follower has yet to take in. It waits until the AGV stands.
        self.way: list[Passage] = []
        self.changes: list[Change] = []
        self.order: Optional[Order] = None  # while the AGV may be driving it
        self.stops: dict[int, int] = {}  # the goal at each of its nodes that has one

    @property
    def state(self) -> State:
        assert self.agv.state
        return self.agv.state

    def run(self) -> None:
        self.greet()
        self.begin()
        while True:
            self.catch_up()
            try:
                plan = self.plan()
            except Refusal as refusal:
                if not refusal.is_stuck:
                    raise
                say(f"waiting for the obstacles to change: {refusal}")
                self.wait(lambda: bool(self.changes))
                continue
            self.wait(lambda: self.agv.is_online and not self.agv.link.has_mail())
            if not self.changes and self.drive(plan):
                return

    # ---- Listening ----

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
            if order.passed in self.stops:
                say(f"visited {self.to_do.pop(self.stops[order.passed])}")
            order.passed += 1
        return points

    def lose(self, why: str) -> None:
        self.follower.lose(why)
        self.follower.check()

    # ---- The start ----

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

    # ---- Planning and driving ----

    def catch_up(self) -> None:
        """Only a state made after the last change tells where the AGV was when it came."""
        self.wait(lambda: not self.changes or self.way[-1].earliest >= self.changes[-1].latest,
                  repeat=self.ask_state)
        self.follower.catch_up(self.way, self.changes)
        self.way, self.changes = self.way[-1:], []

    def plan(self) -> Json:
        # An AGV reports at each node, so the spacing also bounds the steps of its trail.
        options = {"spacing": 1, **self.options}
        goals = list(self.to_do.values())
        plan = self.follower.plan("/ttsp", goals=goals, on_unreachable="skip", **options)
        for skipped in plan["skipped"]:
            say(f"cannot reach {goals[skipped['goal']]}: {skipped['reason']}")
        for doubt in doubts(plan):
            say(f"unsure how the cable lies at {written(doubt['position'])}")
        return plan

    def drive(self, plan: Json) -> bool:
        """True once the AGV is through the plan, and false once it has stopped for a change."""
        assert self.placed
        goals = list(self.to_do)
        self.stops = {i: goals[pose["goal"]] for i, pose in enumerate(plan["poses"])
                      if pose.get("goal") is not None}
        order = Order(plan["poses"], self.placed, 2 * self.follower.robot.snap)
        self.check_is_free(order)
        say(f"order {order.id}: {plan['length']:.2f} m")
        while not self.changes and (order.passed < len(order.nodes) or self.state.is_busy):
            if self.agv.is_online and order.release(self.most_nodes()):
                self.order = order
                self.deliver(order)
                continue
            known = self.state.errors
            self.listen()
            self.check_is_free(order)
            for error in self.state.errors:
                if error not in known and error.get("errorLevel") == "FATAL":
                    say(f"the AGV reports: {described(error)}")
            has_stopped = self.state.order_id != order.id or not self.state.is_busy
            if self.order and has_stopped and self.state.position and order.passed < order.released:
                raise Failure("somebody else has cancelled the order, or the AGV has dropped it")
        if self.changes:
            self.cancel()
        self.order = None
        return not self.changes

    def most_nodes(self) -> float:
        def listed(name: str) -> float:
            return self.agv.limit("protocolLimits", "maxArrayLens", name)

        most = min(self.limits.nodes, listed("order.nodes"), listed("order.edges") + 1,
                   listed("state.nodeStates"))
        if most < 2:
            raise Failure("the AGV's factsheet allows no order of two nodes")
        return most

    def check_is_free(self, order: Order) -> None:
        if self.state.has_order and self.state.order_id != order.id:
            raise Failure(f"the AGV has taken somebody else's order {self.state.order_id}")

    def deliver(self, order: Order) -> None:
        """Orders are QoS 0, so one is sent again when a later state shows that it had no effect."""
        known = self.state.errors

        def is_settled() -> bool:
            if order.is_taken(self.state) or self.changes:
                return True
            self.check_is_free(order)
            for error in self.state.errors:
                if error not in known and rejects(error, order):
                    if self.state.order_id != order.id:
                        self.order = None
                    raise Failure(f"the AGV rejects the order: {described(error)}")
            return False

        interval = self.agv.limit("protocolLimits", "timing", "minOrderInterval")
        for _ in range(ATTEMPTS):
            self.agv.send("order", order.update)
            sent = time.monotonic()
            if math.isfinite(interval):
                self.wait(lambda: self.changes, interval)
            if not self.wait(is_settled, REPEAT):
                self.wait(lambda: is_settled() or self.state.time > sent + REPEAT,
                          repeat=self.ask_state)
            if is_settled():
                return
        errors = "".join(f"; it reports: {described(error)}" for error in self.state.errors)
        raise Failure(f"the AGV has not taken the order in {ATTEMPTS} attempts{errors}")

    def cancel(self, seconds: float = math.inf) -> bool:
        """Stops our order, and never another's. True once the AGV is known not to drive it."""
        order, since = self.order, time.monotonic()

        def has_stopped() -> bool:
            state = self.state
            if not order or (state.has_order and state.order_id != order.id):
                return True
            # An order or an update that the AGV does not show yet may still be on its way.
            return not state.is_busy and (order.is_taken(state) or state.time > since + REPEAT)

        def insist() -> None:
            self.agv.act("cancelOrder")
            if not self.state.is_busy:
                self.ask_state()

        return self.wait(has_stopped, seconds, insist)

    def give_up(self) -> None:
        """Nobody would be watching the cable, so the order must not outlive the master."""
        self.placed = None
        if self.to_do and self.way:
            say(f"not visited: {list(self.to_do.values())}")
        try:
            if not self.order or self.cancel(PARTING):
                return
        except Failure:
            pass
        self.agv.act("cancelOrder")
        say("the AGV has not confirmed the cancellation, and may still be driving")


def rejects(error: Json, order: Order) -> bool:
    """References are optional. Without them, only the error's type tells what it is about."""
    if values := [str(value) for _, value in references(error)]:
        return any(value.startswith(order.id) or value == "order" for value in values)
    return bool(REJECTION.match(str(error.get("errorType"))))
