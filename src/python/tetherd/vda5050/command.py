"""A VDA 5050 2.0 and 2.1 master for one AGV on a cable. It sends a tour as an order. When the
obstacles change, it cancels the order and plans the rest from the way that the AGV has reported.

The AGV must start at home. A token for tetherd comes from TETHERD_TOKEN, and the broker's password
from MQTT_PASSWORD.
"""

from __future__ import annotations

import argparse
import json
import math
import os
import signal
import ssl
import sys
from pathlib import Path
from typing import Any

from ..follower import Lost
from ..planner import Json, Planner, Refusal
from ..robot import Robot, Site
from .agv import Agv
from .link import Broker, Failure
from .master import Master
from .watch import Limits, say

SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)


class Stopped(BaseException):
    """By a signal. Like KeyboardInterrupt, it passes the handlers of libraries."""


def positive(text: str) -> float:
    if not float(text) > 0:
        raise ValueError
    return float(text)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("tour", type=Path, help="a /ttsp request with a map_id")
    add("agv", help="MANUFACTURER/SERIAL")
    add("--planner", default="http://127.0.0.1:8080", metavar="URL")
    add("--snap", default=0.1, type=float, help="unless the tour has one")
    add("--broker", default="127.0.0.1", metavar="HOST")
    add("--port", type=int, help="the broker's: 1883, or 8883 with TLS")
    add("--username", help="for the broker")
    add("--tls", action="store_true", help="trusts the system's certificates")
    add("--ca-file", help="TLS that trusts these certificates instead")
    add("--cert-file", help="TLS with this client certificate")
    add("--key-file", help="its key, unless that is in the same file")
    add("--topic-prefix", default="uagv/v2", help="what comes before the manufacturer")
    add("--max-step", default=1, type=positive, metavar="M",
        help="how far off its order the AGV may be before its way counts as unknown (1)")
    add("--max-speed", default=math.inf, type=positive, metavar="M/S",
        help="narrows down where the AGV was while it was not heard (the factsheet's)")
    add("--max-nodes", default=math.inf, type=int, metavar="N",
        help="how many nodes are released at a time (the factsheet's limit)")
    return parser


def read_tour(parser: argparse.ArgumentParser, file: Path) -> Json:
    tour = json.loads(file.read_text(encoding="utf-8-sig"))
    if not isinstance(tour, dict):
        parser.error(f"{file} must hold a JSON object")
    if missing := {"map_id", "anchor", "tether_length", "robot_radius", "goals"} - set(tour):
        parser.error(f"add {', '.join(sorted(missing))} to {file}")
    if unwanted := {"start", "finish"} & set(tour):
        parser.error(f"the tour runs from home to home, so remove {' and '.join(sorted(unwanted))}")
    tour.pop("on_unreachable", None)
    return dict(tour)


def broker_of(args: argparse.Namespace) -> Broker:
    tls = None
    if args.tls or args.ca_file or args.cert_file:
        try:
            tls = ssl.create_default_context(cafile=args.ca_file)
            if args.cert_file:
                tls.load_cert_chain(args.cert_file, args.key_file)
        except OSError as error:
            raise Failure(f"--ca-file, --cert-file or --key-file is unusable: {error}") from None
    return Broker(args.broker, args.port or (8883 if tls else 1883), args.username,
                  os.environ.get("MQTT_PASSWORD"), tls)


def ignore_signals() -> None:
    """A supervisor may send its signal twice, which must not cut the cancellation short."""
    for number in SIGNALS:
        signal.signal(number, signal.SIG_IGN)


def on_signal(number: int, _: Any) -> None:
    ignore_signals()
    raise Stopped(f"stopped by {signal.Signals(number).name}")


def run() -> None:
    parser = make_parser()
    args = parser.parse_args()
    if args.agv.count("/") != 1:
        parser.error("write the AGV as MANUFACTURER/SERIAL")
    if args.max_nodes < 2:
        parser.error("--max-nodes must be at least 2")
    if args.key_file and not args.cert_file:
        parser.error("--key-file needs --cert-file")
    tour = read_tour(parser, args.tour)
    robot = Robot(Planner(args.planner, os.environ.get("TETHERD_TOKEN")),
                  Site(tour.pop("map_id"), tour.pop("anchor"), tour.pop("obstacles", [])),
                  tour.pop("tether_length"), tour.pop("robot_radius"), tour.pop("snap", args.snap))
    for number in SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, on_signal)
    agv = Agv(broker_of(args), args.topic_prefix.strip("/"), args.agv)
    master = Master(agv, robot, tour.pop("goals"), tour,
                    Limits(args.max_step, args.max_speed, args.max_nodes))
    try:
        master.run()
        say("home")
    except BaseException:
        ignore_signals()
        master.give_up()
        raise
    finally:
        agv.link.close()


def main() -> None:
    try:
        run()
    except (Failure, Lost, Refusal, Stopped, OSError, ValueError) as failure:
        sys.exit(f"vda5050_master: {failure}")
