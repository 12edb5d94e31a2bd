#!/usr/bin/env python3
"""A VDA 5050 2.0 master for one AGV on a cable. It sends a tour as an order. When the obstacles
change, it cancels the order and plans the rest from the positions that the AGV has reported.

The AGV must start at home. A token for tetherd comes from TETHERD_TOKEN.
"""

import argparse
import json
import os
import queue
import sys
import time
import uuid
from collections import Counter
from dataclasses import replace
from datetime import datetime, timezone
from pathlib import Path
from typing import Any

import paho.mqtt.client as mqtt
from tetherd_client import Json, Planner, Refusal, Robot, Site

SILENCE = 90  # seconds; an AGV reports at least every 30
REPEAT = 2  # seconds, after which a message without effect is sent again


class Failure(Exception):
    """The tour cannot go on."""


class Link:
    """The MQTT topics of one AGV, and the one on which its site's obstacles are announced."""

    def __init__(self, host: str, port: int, agv: str) -> None:
        self.manufacturer, self.serial = agv.split("/")
        self.prefix = f"uagv/v2/{agv}/"
        self.sent: Counter[str] = Counter()
        self.last_sent = 0.0
        self.inbox: queue.Queue[mqtt.MQTTMessage] = queue.Queue()
        self.client = mqtt.Client()
        self.client.on_connect = self.on_connect
        self.client.on_message = lambda _client, _data, message: self.inbox.put(message)
        self.client.connect(host, port)
        self.client.loop_start()

    def on_connect(self, *_: Any) -> None:
        self.client.subscribe([(f"tetherd/{self.serial}/obstacles", 1), (self.prefix + "state", 0)])
        self.act("stateRequest")

    def send(self, topic: str, body: Json) -> None:
        self.sent[topic] += 1
        self.last_sent = time.monotonic()
        now = datetime.now(timezone.utc).isoformat(timespec="milliseconds")
        header = {"headerId": self.sent[topic], "timestamp": now.replace("+00:00", "Z"),
                  "manufacturer": self.manufacturer, "serialNumber": self.serial}
        self.client.publish(self.prefix + topic, json.dumps({"version": "2.0.0", **header, **body}))

    def act(self, kind: str) -> None:
        action = {"actionType": kind, "actionId": str(uuid.uuid4()), "blockingType": "NONE"}
        # 2.0 calls the list `actions`, but vda-5050-lib keeps the name that it had in 1.1.
        self.send("instantActions", {"actions": [action], "instantActions": [action]})

    def receive(self) -> tuple[str, Any]:
        """Returns "state" or "obstacles", and the message. An empty one is no obstacles."""
        try:
            message = self.inbox.get(timeout=SILENCE)
            return message.topic.rsplit("/")[-1], json.loads(message.payload or "[]")
        except queue.Empty:
            raise Failure(f"nothing has come on {self.prefix}state for {SILENCE} s") from None
        except ValueError as error:
            raise Failure(f"a message on {message.topic} is not JSON: {error}") from None

    def close(self) -> None:
        self.client.disconnect()
        self.client.loop_stop()


def order_for(poses: list[Json], agv_map: str, snap: float) -> Json:
    """A node for each pose, joined by straight edges, and all released."""
    name = uuid.uuid4().hex[:12]
    nodes: list[Json] = [
        {"nodeId": f"{name}-{i}", "sequenceId": 2 * i, "released": True, "actions": [],
         "nodePosition": {"x": pose["x"], "y": pose["y"], "mapId": agv_map}}
        for i, pose in enumerate(poses)]
    # The plan may start off the AGV's position. The protocol's field is met in both spellings.
    nodes[0]["nodePosition"].update(allowedDeviationXY=2 * snap, allowedDeviationXy=2 * snap)
    edges = [{"edgeId": f"{a['nodeId']}-on", "sequenceId": a["sequenceId"] + 1, "released": True,
              "startNodeId": a["nodeId"], "endNodeId": b["nodeId"], "actions": []}
             for a, b in zip(nodes, nodes[1:])]
    return {"orderId": name, "orderUpdateId": 0, "nodes": nodes, "edges": edges}


class Master:
    def __init__(self, link: Link, robot: Robot, goals: list[Any], options: Json) -> None:
        self.link, self.robot, self.options = link, robot, options
        self.to_do = dict(enumerate(goals))
        self.agv_map = ""

    def run(self) -> None:
        while not self.agv_map:
            self.take(*self.link.receive())
        while True:
            try:
                plan = self.plan()
            except Refusal as refusal:
                if not refusal.is_stuck:
                    raise
                print(f"waiting for the obstacles to change: {refusal}", flush=True)
                site = self.robot.site
                while self.robot.site is site:
                    self.take(*self.link.receive())
            else:
                if self.drive(plan):
                    return

    def take(self, topic: str, message: Any) -> None:
        if topic == "obstacles":
            self.robot.change_site(replace(self.robot.site, obstacles=message))
        elif (place := message.get("agvPosition")) and place["positionInitialized"]:
            position = place["x"], place["y"]
            if not self.agv_map and not self.robot.is_at_home(position):
                raise Failure(f"the AGV is at {position} with an unknown cable; bring it home")
            self.agv_map = place["mapId"]
            self.robot.moved_to(position)

    def plan(self) -> Json:
        # An AGV reports at each node, so the spacing also bounds the steps of its trail.
        options = {"spacing": 1, **self.options}
        if not self.to_do:
            return self.robot.plan("/tr", target="home", **options)
        goals = list(self.to_do.values())
        plan = self.robot.plan("/ttsp", goals=goals, on_unreachable="skip", **options)
        for skipped in plan["skipped"]:
            print(f"cannot reach {goals[skipped['goal']]}: {skipped['reason']}", flush=True)
        return plan

    def drive(self, plan: Json) -> bool:
        """True once the AGV is through the plan, and false once it has stopped for a change."""
        poses, goals, passed, cancelled = plan["poses"], list(self.to_do), 0, False
        order = order_for(poses, self.agv_map, self.robot.snap)
        numbers = {node["nodeId"]: i + 1 for i, node in enumerate(order["nodes"])}
        print(f"order {order['orderId']}: {plan['length']:.2f} m", flush=True)
        self.link.send("order", order)
        while True:
            topic, message = self.link.receive()
            if topic == "obstacles":
                self.link.act("cancelOrder")
                self.take(topic, message)
                cancelled = True
                continue
            # The nodes go into the trail too, so that a lost report cuts no corner.
            for pose in poses[passed:numbers.get(message["lastNodeId"], 0)]:
                passed += 1
                self.robot.moved_to((pose["x"], pose["y"]))
                if pose.get("goal") is not None:
                    print(f"visited {self.to_do.pop(goals[pose['goal']])}", flush=True)
            self.take(topic, message)
            is_busy = message["nodeStates"] or message["driving"]
            if is_busy or message["orderId"] != order["orderId"]:
                self.insist(order, cancelled, message)
            elif cancelled or passed == len(poses):
                return not cancelled
            else:
                raise Failure("somebody else has cancelled the order")

    def insist(self, order: Json, cancelled: bool, state: Json) -> None:
        """The protocol's messages may get lost, so repeat what the AGV has not acted on."""
        is_due = time.monotonic() > self.link.last_sent + REPEAT
        if state["orderId"] != order["orderId"]:
            raise_if_rejected(order, state)
            if is_due:
                self.link.send("order", order)
        if cancelled and is_due:
            self.link.act("cancelOrder")


def raise_if_rejected(order: Json, state: Json) -> None:
    for error in state["errors"]:
        if any(r["referenceValue"] == order["orderId"] for r in error.get("errorReferences", [])):
            raise Failure(f"the AGV rejects the order: {error.get('errorDescription', error)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tour", type=Path, help="a /ttsp request with a map_id")
    parser.add_argument("agv", help="MANUFACTURER/SERIAL")
    parser.add_argument("--planner", default="http://127.0.0.1:8080", metavar="URL")
    parser.add_argument("--broker", default="127.0.0.1", metavar="HOST")
    parser.add_argument("--port", default=1883, type=int, help="the broker's")
    parser.add_argument("--snap", default=0.1, type=float, help="unless the tour has one")
    args = parser.parse_args()
    if args.agv.count("/") != 1:
        parser.error("write the AGV as MANUFACTURER/SERIAL")
    tour = json.loads(args.tour.read_text(encoding="utf-8-sig"))
    if missing := {"map_id", "anchor", "tether_length", "robot_radius", "goals"} - set(tour):
        parser.error(f"add {', '.join(sorted(missing))} to {args.tour}")
    if unwanted := {"start", "finish"} & set(tour):
        parser.error(f"the tour runs from home to home, so remove {' and '.join(sorted(unwanted))}")
    tour.pop("on_unreachable", None)
    robot = Robot(Planner(args.planner, os.environ.get("TETHERD_TOKEN")),
                  Site(tour.pop("map_id"), tour.pop("anchor"), tour.pop("obstacles", [])),
                  tour.pop("tether_length"), tour.pop("robot_radius"), tour.pop("snap", args.snap))
    link = Link(args.broker, args.port, args.agv)
    try:
        Master(link, robot, tour.pop("goals"), tour).run()
        print("home")
    except BaseException:
        link.act("cancelOrder")  # nobody would be watching its cable
        raise
    finally:
        link.close()


if __name__ == "__main__":
    try:
        main()
    except (Failure, Refusal, OSError, ValueError) as failure:
        sys.exit(f"vda5050_master: {failure}")
