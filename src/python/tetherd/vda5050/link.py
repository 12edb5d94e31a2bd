"""The connection to the MQTT broker, with paho 1 or 2."""

from __future__ import annotations

import json
import queue
import ssl
import time
from dataclasses import dataclass
from typing import Any, Optional

import paho.mqtt.client as mqtt

CONNECTING = 30  # seconds


class Failure(Exception):
    """The tour cannot go on."""


@dataclass
class Broker:
    host: str
    port: int
    username: Optional[str] = None
    password: Optional[str] = None
    tls: Optional[ssl.SSLContext] = None


@dataclass
class Message:
    topic: str
    payload: bytes
    is_retained: bool
    arrival: float
    # A retained message may have been sent at any time since the last one on an earlier connection.
    earliest: float

    def json(self, empty: Any) -> Any:
        try:
            return json.loads(self.payload) if self.payload else empty
        except ValueError as error:
            raise Failure(f"a message on {self.topic} is not JSON: {error}") from None


class Link:
    def __init__(self, broker: Broker, topics: list[tuple[str, int]]) -> None:
        self.name, self.topics = f"the broker at {broker.host}:{broker.port}", topics
        self.inbox: queue.SimpleQueue[Message | Failure | None] = queue.SimpleQueue()
        self.heard = self.away_since = time.monotonic()
        self.has_subscribed = False
        paho: Any = mqtt
        self.client = (paho.Client(paho.CallbackAPIVersion.VERSION2)
                       if hasattr(paho, "CallbackAPIVersion") else paho.Client())
        self.client.on_connect, self.client.on_subscribe = self.on_connect, self.on_subscribe
        self.client.on_message, self.client.on_disconnect = self.on_message, self.on_disconnect
        self.client.reconnect_delay_set(1, 5)
        if broker.username is not None:
            self.client.username_pw_set(broker.username, broker.password)
        if broker.tls:
            self.client.tls_set_context(broker.tls)
        try:
            self.client.connect(broker.host, broker.port, keepalive=15)
        except OSError as error:
            raise Failure(f"cannot connect to {self.name}: {error}") from None
        self.client.loop_start()
        deadline = time.monotonic() + CONNECTING
        while not self.has_subscribed:
            if time.monotonic() > deadline:
                raise Failure(f"{self.name} does not answer; check --port and --tls")
            self.receive(1)

    def on_connect(self, _client: Any, _data: Any, _flags: Any, reason: Any, *_: Any) -> None:
        if reason == 0:
            self.away_since = self.heard
            self.client.subscribe(self.topics)
        else:
            words = mqtt.connack_string(reason) if isinstance(reason, int) else reason
            self.inbox.put(Failure(f"{self.name} refuses the login ({words}); "
                                   "check --username and MQTT_PASSWORD"))

    def on_subscribe(self, _client: Any, _data: Any, _id: int, granted: Any, *_: Any) -> None:
        for (topic, _qos), code in zip(self.topics, granted):
            # The factsheet is optional, and older access lists do not have it.
            if getattr(code, "value", code) >= 0x80 and not topic.endswith("/factsheet"):
                self.inbox.put(Failure(f"{self.name} does not let this user read {topic}"))
        self.has_subscribed = True
        self.inbox.put(None)

    def on_disconnect(self, *_: Any) -> None:
        if not self.has_subscribed:
            self.inbox.put(Failure(f"{self.name} has closed the connection; "
                                   "check --tls and --cert-file"))

    def on_message(self, _client: Any, _data: Any, message: Any) -> None:
        self.heard = now = time.monotonic()
        self.inbox.put(Message(message.topic, message.payload, bool(message.retain), now,
                               self.away_since if message.retain else now))

    def receive(self, timeout: float) -> Optional[Message]:
        try:
            item = self.inbox.get(timeout=timeout)
        except queue.Empty:
            return None
        if isinstance(item, Failure):
            raise item
        return item

    def has_mail(self) -> bool:
        return not self.inbox.empty()

    def publish(self, topic: str, body: Any) -> None:
        self.client.publish(topic, json.dumps(body))

    def close(self) -> None:
        self.client.disconnect()
        self.client.loop_stop()
