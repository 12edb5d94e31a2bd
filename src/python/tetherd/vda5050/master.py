"""Drives a tour. When the obstacles change, it cancels the order and plans the rest."""

from __future__ import annotations

import math
import re
import time
from typing import Any

from ..follower import written
from ..planner import Json, Refusal
from ..robot import Robot, doubts
from .agv import Agv
from .link import Failure
from .order import Order
from .state import described, references
from .watch import REPEAT, Limits, Watch, say

ATTEMPTS = 5  # to send an order
PARTING = 8  # seconds for a last cancellation, within the 10 that Docker gives
REJECTION = re.compile(r"(?!noOrderToCancel).*(order|validation|route)", re.IGNORECASE)


class Master:
    def __init__(self, agv: Agv, robot: Robot, goals: list[Any], options: Json,
                 limits: Limits) -> None:
        self.agv, self.options = agv, options
        self.watch = Watch(agv, robot, limits, self.on_node)
        self.to_do = dict(enumerate(goals))
        self.stops: dict[int, int] = {}  # the goal at each node of the order that has one

    def run(self) -> None:
        watch = self.watch
        watch.greet()
        watch.begin()
        while True:
            watch.catch_up()
            try:
                plan = self.plan()
            except Refusal as refusal:
                if not refusal.is_stuck:
                    raise
                say(f"waiting for the obstacles to change: {refusal}")
                watch.wait(lambda: bool(watch.changes))
                continue
            watch.wait(lambda: self.agv.is_online and not self.agv.link.has_mail())
            if not watch.changes and self.drive(plan):
                return

    def on_node(self, index: int) -> None:
        if index in self.stops:
            say(f"visited {self.to_do.pop(self.stops[index])}")

    def plan(self) -> Json:
        # An AGV reports at each node, so the spacing also bounds the steps of its trail.
        options = {"spacing": 1, **self.options}
        goals = list(self.to_do.values())
        plan = self.watch.follower.plan("/ttsp", goals=goals, on_unreachable="skip", **options)
        for skipped in plan["skipped"]:
            say(f"cannot reach {goals[skipped['goal']]}: {skipped['reason']}")
        for doubt in doubts(plan):
            say(f"unsure how the cable lies at {written(doubt['position'])}")
        return plan

    def drive(self, plan: Json) -> bool:
        """True once the AGV is through the plan, and false once it has stopped for a change."""
        watch = self.watch
        assert watch.placed
        goals = list(self.to_do)
        self.stops = {i: goals[pose["goal"]] for i, pose in enumerate(plan["poses"])
                      if pose.get("goal") is not None}
        order = Order(plan["poses"], watch.placed, 2 * watch.follower.robot.snap)
        self.check_is_free(order)
        say(f"order {order.id}: {plan['length']:.2f} m")
        while not watch.changes and (order.passed < len(order.nodes) or watch.state.is_busy):
            if self.agv.is_online and order.release(self.most_nodes()):
                watch.order = order
                self.deliver(order)
                continue
            known = watch.state.errors
            watch.listen()
            self.check_is_free(order)
            for error in watch.state.errors:
                if error not in known and error.get("errorLevel") == "FATAL":
                    say(f"the AGV reports: {described(error)}")
            state = watch.state
            has_stopped = state.order_id != order.id or not state.is_busy
            if watch.order and has_stopped and state.position and order.passed < order.released:
                raise Failure("somebody else has cancelled the order, or the AGV has dropped it")
        if watch.changes:
            self.cancel()
        watch.order = None
        return not watch.changes

    def most_nodes(self) -> float:
        def listed(name: str) -> float:
            return self.agv.limit("protocolLimits", "maxArrayLens", name)

        most = min(self.watch.limits.nodes, listed("order.nodes"), listed("order.edges") + 1,
                   listed("state.nodeStates"))
        if most < 2:
            raise Failure("the AGV's factsheet allows no order of two nodes")
        return most

    def check_is_free(self, order: Order) -> None:
        if self.watch.state.has_order and self.watch.state.order_id != order.id:
            raise Failure(f"the AGV has taken somebody else's order {self.watch.state.order_id}")

    def deliver(self, order: Order) -> None:
        """Orders are QoS 0, so one is sent again when a later state shows that it had no effect."""
        watch = self.watch
        known = watch.state.errors

        def is_settled() -> bool:
            if order.is_taken(watch.state) or watch.changes:
                return True
            self.check_is_free(order)
            for error in watch.state.errors:
                if error not in known and rejects(error, order):
                    if watch.state.order_id != order.id:
                        watch.order = None
                    raise Failure(f"the AGV rejects the order: {described(error)}")
            return False

        interval = self.agv.limit("protocolLimits", "timing", "minOrderInterval")
        for _ in range(ATTEMPTS):
            self.agv.send("order", order.update)
            sent = time.monotonic()
            if math.isfinite(interval):
                watch.wait(lambda: watch.changes, interval)
            if not watch.wait(is_settled, REPEAT):
                watch.wait(lambda: is_settled() or watch.state.time > sent + REPEAT,
                           repeat=watch.ask_state)
            if is_settled():
                return
        errors = "".join(f"; it reports: {described(error)}" for error in watch.state.errors)
        raise Failure(f"the AGV has not taken the order in {ATTEMPTS} attempts{errors}")

    def cancel(self, seconds: float = math.inf) -> bool:
        """Stops our order, and never another's. True once the AGV is known not to drive it."""
        watch = self.watch
        order, since = watch.order, time.monotonic()

        def has_stopped() -> bool:
            state = watch.state
            if not order or (state.has_order and state.order_id != order.id):
                return True
            # An order or an update that the AGV does not show yet may still be on its way.
            return not state.is_busy and (order.is_taken(state) or state.time > since + REPEAT)

        def insist() -> None:
            self.agv.act("cancelOrder")
            if not watch.state.is_busy:
                watch.ask_state()

        return watch.wait(has_stopped, seconds, insist)

    def give_up(self) -> None:
        """Nobody would be watching the cable, so the order must not outlive the master."""
        self.watch.placed = None
        if self.to_do and self.watch.way:
            say(f"not visited: {list(self.to_do.values())}")
        try:
            if not self.watch.order or self.cancel(PARTING):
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
