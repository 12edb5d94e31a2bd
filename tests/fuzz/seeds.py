"""Usage: seeds.py NAME FOLDER. Writes a fuzzer's first inputs, and its past findings."""

import base64
import json
import random
import struct
import sys
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1]
sys.path.append(str(TESTS / "http"))

import scenes  # noqa: E402


def bmp(depth, compression, table, raster):
    header = struct.pack("<2s8xIIiiHHI20x", b"BM", 54 + len(table), 40, 3, 2, 1, depth, compression)
    return header + table + raster


PALETTE = bytes([0, 0, 0, 0, 254, 254, 254, 0])
BMPS = [bmp(1, 0, PALETTE, bytes([0xa0, 0, 0, 0] * 2)),
        bmp(8, 1, PALETTE, bytes([0, 3, 1, 0, 1, 0, 0, 0, 0, 2, 1, 0, 2, 1, 0, 1])),
        bmp(4, 2, PALETTE, bytes([3, 0x10, 0, 0, 0, 3, 0x11, 0, 0, 1])),
        bmp(16, 3, struct.pack("<III", 0xf800, 0x7e0, 0x1f), bytes(range(240, 256))),
        bmp(32, 0, b"", bytes(range(232, 256)))]
PNG = scenes.white_png(4, 3)
IMAGES = [base64.b64decode(PNG["image"]), scenes.room_image(), b"P2 # grey\n2 2 9\n9 9 0 7\n"]
IMAGES += BMPS
YAML = b"""image: a.pgm # saved
resolution: 5e-2
origin: [-1.0, 2, 0.5]
negate: false
occupied_thresh: 0.65
free_thresh: 0.25
mode: trinary
"""


def feature(role, kind, coordinates):
    return {"type": "Feature", "properties": {"role": role},
            "geometry": {"type": kind, "coordinates": coordinates}}


SITE = {"type": "FeatureCollection", "features": [
    feature(None, "MultiPolygon", [[scenes.box(3.99, 6.99, 4.01, 7.01),
                                    scenes.box(4, 7, 4.001, 7.001)],
                                   [scenes.box(4.01, 7, 4.02, 7.005)]]),
    feature("obstacle", "LineString", [[4, 7.002, 50], [4.002, 7.003]]),
    feature("keep_out", "Polygon", [scenes.box(4.003, 7, 4.004, 7.001)]),
    feature("region", "Polygon", [scenes.box(4, 7, 4.005, 7.005)]), feature("", "Point", [4, 7])]}
MAPS = [
    SITE,
    {"type": "GeometryCollection", "crs": {"properties": {"name": "EPSG:25832"}},
     "geometries": [{"type": "Polygon", "coordinates": [scenes.box(0, 0, 20, 20)]}]},
    scenes.room(),
    {"boundary": [[0, 0], [5, 0], [5, 2], [4, 4], [6, 4], [5, 2], [5, 0], [9, 0], [0, 9], [9, 9]],
     "obstacles": [{"line": [[1, 1], [3, 2], [-40, 7]]}, {"center": [7, 2], "radius": 0.5},
                   [[2, 5], [3, 6]], [[7, 7], [30, 8], [30, 7], [7, 8]]]},
    {**PNG, "origin": [0, 0, "-nan"], "mode": "raw", "negate": 1},
    {**PNG, "resolution": 0.5, "origin": [1, 2, 0.3], "negate": 0, "unknown": "free"},
    {"op": "publish", "msg": scenes.occupancy(3, 2)},
    {"rows": ["..#.", "....", "#..."]},
]


def texts(values):
    return [json.dumps(value).encode(code) for value in values for code in ("utf-8", "utf-16")]


def requests():
    goals = [{"id": "d\u00f6ck", "position": {"x": 1, "y": 2e0, "z": 0}}, [3, 4]]
    bare = {"map_id": "0" * 64, "anchor": [4, 7], "tether_length": 9, "start": scenes.trail(3)}
    stamped = {"header": {"frame_id": "map"}, "pose": {"position": [1, 2], "orientation": {}}}
    shapes = [[[0, 0], [1, 1]], {"line": [[1, 2], stamped]}, {"center": stamped, "radius": 1}]
    ros = scenes.tour(obstacles=shapes, finish={"tether": {"poses": [stamped]}}, spacing=1)
    polygon = {"boundary": [[0, 0], [9, 0], [0, 9]], "holes": [[[1, 1], [2, 1], [1, 2]]]}
    sweep = {**bare, "width": 1, "region": [polygon], "covered": [[[1, 1], stamped]], "angle": 1}
    on_site = scenes.tour(SITE, goals=[[4.002, 7.001], [7, 4]], obstacles=[SITE], keep_out=SITE)
    scan = {"points": [[6, 5 + i / 8] for i in range(9)] + [stamped], "radius": 0.1}
    sensed = [scenes.trip(obstacles=[scan, grid], keep_out=[grid], robot_radius=0.3,
                          start=scenes.trail(3))
              for grid in [*MAPS[2:6], {"map_id": "mask"}]]
    return texts([*map(scenes.trip, MAPS), *sensed,
                  ros, on_site, {**on_site, "goals": []}, sweep,
                  {**bare, "target": [1, 1], "keep_out": shapes}, {**bare, "path": [[4, 7]]},
                  scenes.tour(protected=shapes, wrap_limit=2, twist_limit=4, twist=7, spacing=3),
                  scenes.tour(goals=goals, finish="start", on_unreachable="skip", robot_radius=1)])


def maps():
    stored = [file.read_bytes() for file in sorted(TESTS.glob("http/stored-v*/*.map"))]
    return texts(MAPS) + IMAGES + stored


def uploads():
    content_type = scenes.FORM_HEADERS["Content-Type"].encode() + b"\n"
    forms = [scenes.form(("yaml", YAML), ("image", image)) for image in IMAGES]
    return [content_type + form for form in [*forms, scenes.form(("map", texts([SITE])[0]))]]


def plans():
    return [random.Random(seed).randbytes(120) for seed in range(200)]


if __name__ == "__main__":
    name, folder = sys.argv[1:]
    seeds = {"request": requests, "map": maps, "upload": uploads, "plan": plans,
             "coverage": lambda: plans()[:100]}[name]()
    findings = [file.read_bytes() for file in sorted(TESTS.glob(f"fuzz/findings/{name}-*"))]
    for index, seed in enumerate(seeds + findings):
        Path(folder, str(index)).write_bytes(seed)
