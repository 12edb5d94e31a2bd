#!/usr/bin/env python3
"""Sends a small fleet about the workshop: uploads the map once, then plans each robot's next move
from the state that its last plan ended in.

usage: fleet_client.py [URL]    (default http://127.0.0.1:8080; a token comes from TETHERD_TOKEN)
"""

import base64
import json
import os
import sys
import time
import urllib.error
import urllib.request
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

Json = dict[str, Any]
Point = tuple[float, float]
ATTEMPTS = 5


class Refusal(Exception):
    """An error answer. `problem["code"]` is stable, and the message says what to change."""

    def __init__(self, problem: Json) -> None:
        super().__init__(problem["detail"])
        self.problem = problem


@dataclass
class Planner:
    url: str
    token: Optional[str] = None

    def post(self, route: str, body: Json, attempts: int = ATTEMPTS) -> Json:
        request = urllib.request.Request(self.url.rstrip("/") + route, json.dumps(body).encode())
        request.add_header("Content-Type", "application/json")
        if self.token:
            request.add_header("Authorization", f"Bearer {self.token}")
        try:
            with urllib.request.urlopen(request, timeout=120) as response:
                return dict(json.load(response))
        except urllib.error.HTTPError as error:
            if attempts > 1 and error.headers.get("Retry-After", "").isdigit():
                time.sleep(int(error.headers["Retry-After"]))
                return self.post(route, body, attempts - 1)
            if error.headers.get_content_type() == "application/problem+json":
                raise Refusal(json.load(error)) from None
            raise

    def upload(self, image: Path, resolution: float, origin: Point) -> str:
        """Returns the map's id. Sending the same map again is harmless."""
        encoded = base64.b64encode(image.read_bytes()).decode()
        stored = self.post("/maps", {"image": encoded, "resolution": resolution, "origin": origin})
        return str(stored["id"])


@dataclass
class Robot:
    """The service remembers no robot, so each one carries its own cable state."""

    name: str
    anchor: Point
    tether_length: float
    state: Optional[Json] = None

    def move(self, planner: Planner, map_id: str, route: str, **task: Any) -> Json:
        robot = {"anchor": self.anchor, "tether_length": self.tether_length, "robot_radius": 0.25}
        start = {"start": self.state} if self.state else {}
        plan = planner.post(route, {"map_id": map_id, **robot, **start, **task})
        self.state = plan["end"]  # a real robot drives plan["path"] first
        return plan


def work(planner: Planner, map_id: str, robot: Robot, jobs: list[Point]) -> None:
    for goal in jobs:
        try:
            plan = robot.move(planner, map_id, "/tp", goal=goal)
        except Refusal as refusal:
            if refusal.problem["code"] != "unreachable":
                raise
            print(f"{robot.name} skips {goal}: {refusal.problem['goals'][0]['reason']}")
        else:
            cable = plan["end"]["paid_out"]
            print(f"{robot.name} drives {plan['length']:.2f} m to {goal}, cable {cable:.2f} m")
    plan = robot.move(planner, map_id, "/tr", target="home")
    print(f"{robot.name} drives {plan['length']:.2f} m home")


def main(url: str = "http://127.0.0.1:8080") -> None:
    planner = Planner(url, os.environ.get("TETHERD_TOKEN"))
    map_id = planner.upload(Path(__file__).with_name("workshop.pgm"), 0.1, (-1, -1))
    work(planner, map_id, Robot("west", (0, 4), 12), [(3, 1), (7, 1), (6, 7.2)])
    work(planner, map_id, Robot("east", (12, 4), 8), [(7, 1), (1, 7), (8, 7)])


if __name__ == "__main__":
    try:
        main(*sys.argv[1:2])
    except (Refusal, OSError) as failure:
        sys.exit(f"fleet_client: {failure}")
