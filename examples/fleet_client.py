#!/usr/bin/env python3
"""Sends two make-believe robots about the workshop, with the loop of tetherd.fleet.

usage: fleet_client.py [URL]    (default http://127.0.0.1:8080; a token comes from TETHERD_TOKEN)
"""

import os
import sys
from dataclasses import replace
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "src/python"))
from tetherd import Json, Planner, Point, Refusal, Robot, Site  # noqa: E402, F401
from tetherd.fleet import MakeBelieve, Vehicle, go, replan, work  # noqa: E402, F401


def main(url: str = "http://127.0.0.1:8080") -> None:
    planner = Planner(url, os.environ.get("TETHERD_TOKEN"))
    map_id = planner.store_image(Path(__file__).with_name("workshop.pgm"), 0.1, (-1, -1))
    west, east = Site(map_id, (0, 4)), Site(map_id, (12, 4))
    pallet = [(0.2, 0.2), (1.4, 0.2), (1.4, 1), (0.2, 1)]
    work(Robot(planner, west, tether_length=12, radius=0.25, snap=0.1),
         MakeBelieve("west", replace(west, obstacles=[pallet])),
         [(3, 1), (0.8, 0.6), (7, 1), (6, 7.2)])
    work(Robot(planner, east, tether_length=8, radius=0.25, snap=0.1),
         MakeBelieve("east"), [(7, 1), (1, 7), (8, 7)])


if __name__ == "__main__":
    try:
        main(*sys.argv[1:2])
    except (Refusal, OSError) as failure:
        sys.exit(f"fleet_client: {failure}")
