"""One AGV as its topics show it: its state, its connection, its limits and its dialect."""

from __future__ import annotations

import math
import time
import uuid
from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timezone
from typing import Any, Optional

from ..planner import Json
from .link import Broker, Failure, Link, Message
from .state import Clock, State

SILENCE = 90  # seconds; an AGV reports at least every 30
# The list of instant actions is `actions` since 2.0, but some AGVs keep the name that it had in
# 1.1, and some reject a message that has both.
LIST_NAMES = ("actions", "instantActions")


@dataclass
class Obstacles:
    shapes: Any
    message: Message


class Agv:
    def __init__(self, broker: Broker, prefix: str, name: str) -> None:
        self.manufacturer, self.serial = name.split("/")
        self.prefix = f"{prefix}/{name}/"
        self.sent: Counter[str] = Counter()
        self.version: Optional[str] = None
        self.list_name: Optional[str] = None  # once the AGV has shown that it reads it
        self.unanswered: dict[str, str] = {}
        self.factsheet: Optional[Json] = None
        self.state: Optional[State] = None
        self.is_online = True
        self.clock, self.heard = Clock(), time.monotonic()
        self.link = Link(broker, [(f"tetherd/{self.serial}/obstacles", 1),
                                  (self.prefix + "connection", 1), (self.prefix + "factsheet", 0),
                                  (self.prefix + "state", 0)])

    def send(self, topic: str, body: Json) -> None:
        self.sent[topic] += 1
        now = datetime.now(timezone.utc).isoformat(timespec="milliseconds")
        header = {"headerId": self.sent[topic], "timestamp": now.replace("+00:00", "Z"),
                  "version": self.version or "2.0.0", "manufacturer": self.manufacturer,
                  "serialNumber": self.serial}
        self.link.publish(self.prefix + topic, {**header, **body})

    def act(self, kind: str, list_name: Optional[str] = None) -> str:
        """Sends an instant action, once under each name unless the right one is known."""
        known = list_name or self.list_name
        for name in [known] if known else LIST_NAMES:
            action_id = str(uuid.uuid4())
            if not self.list_name:
                self.unanswered[action_id] = name
            action = {"actionType": kind, "actionId": action_id, "blockingType": "NONE"}
            self.send("instantActions", {name: [action]})
        return action_id

    def limit(self, *keys: str) -> float:
        """A number from the factsheet, where absence and 0 both mean that there is no limit."""
        value: Any = self.factsheet
        for key in keys:
            value = value.get(key) if isinstance(value, dict) else None
        return value if isinstance(value, (int, float)) and value > 0 else math.inf

    def receive(self, timeout: float) -> State | Obstacles | None:
        message = self.link.receive(timeout)
        if message is None:
            if time.monotonic() > self.heard + SILENCE:
                raise Failure(f"nothing has come on {self.prefix}state for {SILENCE} s")
            return None
        topic = message.topic.rsplit("/")[-1]
        if topic == "obstacles":
            return Obstacles(message.json(empty=[]), message)
        body = message.json(empty=None)
        # A retained state may be of any age.
        if body is None or (topic == "state" and message.is_retained):
            return None
        try:
            if topic == "state" or not self.version:
                self.version = body.get("version") or self.version
            if topic == "state":
                return self.take_state(body, message.arrival)
            if topic == "factsheet":
                self.factsheet = dict(body)
            else:
                self.take_connection(body["connectionState"])
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise Failure(f"a message on {message.topic} breaks VDA 5050 2: {error!r}") from None
        return None

    def take_state(self, body: Json, arrival: float) -> Optional[State]:
        self.heard = arrival
        made = self.clock.time_of(body, arrival)
        if made is None:
            return None
        self.state = State.read(body, max(made, self.state.time) if self.state else made)
        for action_id in self.unanswered.keys() & self.state.actions.keys():
            self.list_name = self.list_name or self.unanswered[action_id]
        self.take_connection("ONLINE")  # a last will may be published after the AGV is back
        return self.state

    def take_connection(self, connection: str) -> None:
        if self.is_online != (connection == "ONLINE"):
            self.is_online = not self.is_online
            print(f"the AGV's connection is {connection}", flush=True)
