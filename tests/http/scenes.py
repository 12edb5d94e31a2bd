"""Maps and requests whose answers are known."""

import base64
import math
import random
import struct
import zlib


def box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def room(height=20):
    """Each height is another map, with the same answers."""
    return {"boundary": box(0, 0, 20, height), "obstacles": [box(8, 4, 12, 10)]}


def on(chart):
    return {"map_id" if isinstance(chart, str) else "map": chart}


TRIP_LENGTH = 14  # 5 to the block, 4 along it, 5 to the goal


def trip(chart=None, **fields):
    """For /tp, in a room given inline or by id."""
    return {**on(chart or room()), "anchor": [4, 7], "tether_length": 15, "goal": [16, 7], **fields}


def tour(chart=None, **fields):
    """The trip and the way back, for /tmv and /ttsp."""
    request = trip(chart, **{"goals": [[16, 7]], **fields})
    del request["goal"]
    return request


def trail(count):
    return {"tether": [[4, 7 + i % 2] for i in range(count)]}


def forest(side):
    corners = [(10 * i + 4 + j % 3, 10 * j + 4 + i % 3) for i in range(side) for j in range(side)]
    pillars = [box(x, y, x + 2, y + 2) for x, y in corners]
    return {"boundary": box(0, 0, 10 * side, 10 * side), "obstacles": pillars}


def forest_tour(side, goal_count, cable, **fields):
    dice = random.Random(side)
    goals = [[10 * dice.randrange(side) + 1 + dice.random() for _ in "xy"]
             for _ in range(goal_count)]
    return {"map": forest(side), "anchor": [1, 1], "tether_length": cable, "goals": goals, **fields}


def provable_tour():
    """For /ttsp: hundreds of states at each goal, and an optimum that can be proven."""
    return forest_tour(4, 6, 62, time_limit_ms=60000)


def long_tour(time_limit_ms=60000):
    """For /ttsp: far too hard to finish early."""
    return forest_tour(30, 500, 500, time_limit_ms=time_limit_ms)


def disc(vertex_count):
    turns = (2 * math.pi * i / vertex_count for i in range(vertex_count))
    return {"boundary": [[1000 * math.cos(a), 1000 * math.sin(a)] for a in turns]}


def room_image():
    """The room as a PGM file, one cell to the unit."""
    cells = (0 if 8 <= x < 12 and 4 <= y < 10 else 254
             for y in reversed(range(20)) for x in range(20))
    return b"P5\n20 20\n255\n" + bytes(cells)


def white_png(width, height, rows=None):
    """`rows` below `height` makes a file that only claims its size."""
    def chunk(kind, data):
        checksum = struct.pack(">I", zlib.crc32(kind + data))
        return struct.pack(">I", len(data)) + kind + data + checksum

    pixels = zlib.compress((b"\0" + b"\xfe" * width) * (rows or height), 1)
    header = struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    chunks = chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")
    return {"image": base64.b64encode(b"\x89PNG\r\n\x1a\n" + chunks).decode()}


def occupancy(width, height):
    info = {"width": width, "height": height, "resolution": 1}
    return {"info": info, "data": [0] * (width * height)}


FORM_HEADERS = {"Content-Type": "multipart/form-data; boundary=cut"}


def form(*parts, filename="map"):
    """The body for FORM_HEADERS, from (name, bytes) pairs."""
    heading = '--cut\r\nContent-Disposition: form-data; name="{}"; filename="{}"\r\n\r\n'
    pieces = [heading.format(name, filename).encode() + data + b"\r\n" for name, data in parts]
    return b"".join(pieces) + b"--cut--\r\n"


def without_stats(plan):
    return {key: value for key, value in plan.items() if key != "stats"}
