"""An AGV that moves only when a test tells it to, and is strict about what it is sent."""

import json
import threading
import time
from datetime import datetime, timezone

import paho.mqtt.client as mqtt
from harness import eventually

HEADER = {"headerId", "timestamp", "version", "manufacturer", "serialNumber"}
# What InOrbit's ROS 2 connector has in its message: it needs the first, and takes no others.
NEEDED = {"x", "y", "theta", "mapId"}
ALLOWED = NEEDED | {"allowedDeviationXY", "allowedDeviationTheta", "mapDescription"}


def place(node):
    return complex(node["nodePosition"]["x"], node["nodePosition"]["y"])


class ScriptedAgv:
    def __init__(self, port, at, version="2.0.0", is_strict=False, factsheet=None, skew=0,
                 prefix="uagv/v2", login=None, lists_actions=True, **state):
        self.version, self.is_strict, self.factsheet = version, is_strict, factsheet
        self.skew, self.prefix, self.lists_actions = skew, f"{prefix}/acme/agv1/", lists_actions
        self.track, self.ahead, self.last_node = [at], [], None
        self.state = {"orderId": "", "orderUpdateId": 0, "operatingMode": "AUTOMATIC",
                      "errors": [], "actionStates": [], **state}
        self.position = {"theta": 0.0, "mapId": "floor", "positionInitialized": True}
        self.orders, self.actions, self.faults = [], [], []
        self.answer_to_orders = None  # errors to report, in place of taking one
        self.has_radio, self.held, self.count = True, None, 0
        self.lock, self.is_over = threading.RLock(), threading.Event()
        version2 = [mqtt.CallbackAPIVersion.VERSION2] if hasattr(mqtt, "CallbackAPIVersion") else []
        self.client, subscribed = mqtt.Client(*version2), []
        if login:
            self.client.username_pw_set(*login)
        self.client.on_message = self.on_message
        self.client.on_subscribe = lambda *_: subscribed.append(True)
        self.client.connect("127.0.0.1", port)
        self.client.subscribe([(self.prefix + "order", 0), (self.prefix + "instantActions", 0)])
        self.client.loop_start()
        eventually(lambda: subscribed)
        self.connection("ONLINE")
        threading.Thread(target=self.report_regularly, daemon=True).start()

    def stop(self):
        self.is_over.set()
        self.client.disconnect()
        self.client.loop_stop()

    def report_regularly(self):
        while not self.is_over.wait(0.5):
            self.report()

    def message(self, **body):
        self.count += 1
        now = datetime.fromtimestamp(time.time() + self.skew, timezone.utc)
        return json.dumps({
            "headerId": self.count, "timestamp": now.strftime("%Y-%m-%dT%H:%M:%S.%fZ"),
            "version": self.version, "manufacturer": "acme", "serialNumber": "agv1", **body})

    def connection(self, state):
        with self.lock:
            self.has_radio = state == "ONLINE"
            sent = self.client.publish(self.prefix + "connection",
                                       self.message(connectionState=state), 1, True)
        sent.wait_for_publish()

    def report(self):
        with self.lock:
            at = self.track[-1]
            text = self.message(**{
                "driving": False, "agvPosition": {"x": at.real, "y": at.imag, **self.position},
                "lastNodeId": self.last_node["nodeId"] if self.last_node else "",
                "nodeStates": [{"nodeId": node["nodeId"]} for node in self.ahead], **self.state})
            if self.held is not None:
                self.held.append(text)
            elif self.has_radio:
                self.client.publish(self.prefix + "state", text)

    def stall(self):
        """As a TCP connection does: it hears nothing, and its states arrive late."""
        with self.lock:
            self.held, self.has_radio = [], False

    def resume(self):
        with self.lock:
            for text in self.held:
                self.client.publish(self.prefix + "state", text)
            self.held, self.has_radio = None, True

    def drive(self, is_there=lambda at: False):
        """Node by node, as far as it is released."""
        with self.lock:
            while self.ahead and not is_there(self.track[-1]):
                self.last_node = self.ahead.pop(0)
                self.track.append(place(self.last_node))
                self.report()

    def on_message(self, _client, _data, message):
        with self.lock:
            if self.has_radio:
                body = json.loads(message.payload)
                take = self.take_order if message.topic.endswith("order") else self.take_actions
                if fault := (take(body) if body["version"] == self.version else "wrong version"):
                    self.faults.append(fault)
                self.report()

    def take_actions(self, body):
        if "actions" not in body or (self.is_strict and set(body) != HEADER | {"actions"}):
            return f"instantActions with {sorted(set(body) - HEADER)}"
        for action in body["actions"]:
            kind, status = action["actionType"], "FINISHED"
            self.actions.append(kind)
            if kind == "cancelOrder":
                self.ahead = []
            elif kind == "factsheetRequest" and self.factsheet:
                self.client.publish(self.prefix + "factsheet", self.message(**self.factsheet))
            elif kind == "factsheetRequest":
                status = "FAILED"
            if self.lists_actions:
                self.state["actionStates"].append(
                    {"actionId": action["actionId"], "actionStatus": status})

    def take_order(self, order):
        key, nodes = (order["orderId"], order["orderUpdateId"]), order["nodes"]
        if key == (self.state["orderId"], self.state["orderUpdateId"]):
            return None
        self.orders.append(order)
        if self.answer_to_orders is not None:
            self.state["errors"] = self.answer_to_orders
            return None
        for position in (node["nodePosition"] for node in nodes if self.is_strict):
            if not NEEDED <= set(position) <= ALLOWED:
                return f"nodePosition with {sorted(position)}"
        if order["orderUpdateId"]:
            if nodes[0] != [self.last_node, *self.ahead][-1]:
                return "an update that does not join on"
        elif self.ahead or abs(place(nodes[0]) - self.track[-1]) > 1e-6:
            return "an order that does not begin here"
        limits = (self.factsheet or {}).get("protocolLimits", {}).get("maxArrayLens", {})
        if len(self.ahead) + len(nodes) > (limits.get("order.nodes") or 1e9):
            return "too many nodes"
        if not order["orderUpdateId"]:
            self.last_node = nodes[0]
        self.ahead += nodes[1:]
        self.state.update(orderId=key[0], orderUpdateId=key[1])
