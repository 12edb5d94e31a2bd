"""POST /maps with a multipart form, and what is kept of a map's files."""

import base64
import hashlib
import json
import struct
import subprocess

import pytest
from scenes import FORM_HEADERS, TRIP_LENGTH, form, room, room_image, trip

YAML = b"image: room.pgm\nresolution: 1.0\norigin: [0, 0, 0]\n"
FILES = [("yaml", YAML), ("image", room_image())]


def test_curl_uploads_a_ros_map(daemon, tmp_path):
    (tmp_path / "room.yaml").write_bytes(YAML)
    (tmp_path / "room.pgm").write_bytes(room_image())
    command = ["curl", "-fsS", "--noproxy", "*", "-F", "image=@room.pgm", "-F", "yaml=@room.yaml",
               f"http://127.0.0.1:{daemon.port}/maps"]
    map_id = json.loads(subprocess.check_output(command, cwd=tmp_path))["id"]
    assert daemon.post("/tp", trip(map_id)).ok()["length"] == pytest.approx(TRIP_LENGTH)


@pytest.mark.parametrize("content_type, body", [
    ('Multipart/Form-Data; charset=utf-8; BOUNDARY="cut"', form(*FILES)),
    (FORM_HEADERS["Content-Type"], b"a preamble\r\n" + form(*FILES) + b"an epilogue"),
    (FORM_HEADERS["Content-Type"], form(*FILES).replace(b'"image"', b"image")),
    (FORM_HEADERS["Content-Type"], form(*FILES, filename='x\\"; name=\\"other')),
    (FORM_HEADERS["Content-Type"], form(*FILES).replace(b"Content-Disp", b"A: b\r\ncontent-disp")),
])
def test_forms_as_other_clients_write_them(daemon, content_type, body):
    expected = daemon.post("/maps", form(*FILES), FORM_HEADERS).ok(201)
    assert daemon.post("/maps", body, {"Content-Type": content_type}).ok(200) == expected


def test_json_is_read_whatever_its_type_says(daemon):
    assert daemon.post("/maps", room(), FORM_HEADERS).status == 201


@pytest.mark.parametrize("body, cause", [
    (form(FILES[0]), 'no part named "image"'),
    (form(*FILES, FILES[1]), 'second part named "image"'),
    (form(("yml", YAML), FILES[1]), 'unknown part named "yml"'),
    (form(*FILES)[:-20], "cut off"),
    (form(*FILES).replace(b"--cut", b"--other"), "lacks the boundary"),
    (b"--cut\r\n\r\ndata\r\n--cut--", "no name"),
])
def test_a_bad_form_is_explained(daemon, body, cause):
    daemon.post("/maps", body, FORM_HEADERS).refused(400, "invalid_request", cause, "curl -F")


def test_a_form_needs_a_boundary(daemon):
    answer = daemon.post("/maps", form(*FILES), {"Content-Type": "multipart/form-data"})
    answer.refused(400, "invalid_request", "boundary")


def test_no_file_name_is_opened(daemon, tmp_path):
    on_server = tmp_path / "room.pgm"
    on_server.write_bytes(room_image())
    yaml = YAML.replace(b"room.pgm", bytes(on_server))
    for parts in [("yaml", yaml)], [("yaml", yaml), ("image", b"")]:
        assert daemon.post("/maps", form(*parts, filename=on_server), FORM_HEADERS).status == 400
    assert daemon.post("/maps", {"image": str(on_server)}).status == 400
    target = tmp_path / "written"
    assert daemon.post("/maps", form(*FILES, filename=target), FORM_HEADERS).status == 201
    assert not target.exists()


def room_bmp():
    """The room's PGM as a BMP with a palette of greys."""
    _, width, height = room_image().split()[:3]
    width, height = int(width), int(height)
    pixels = room_image()[-width * height:]
    rows = [pixels[y * width:(y + 1) * width] + bytes(-width % 4) for y in range(height)]
    palette = b"".join(bytes([grey, grey, grey, 0]) for grey in range(256))
    header = struct.pack("<2s8xIIiiHH24x", b"BM", 54 + len(palette), 40, width, height, 1, 8)
    return header + palette + b"".join(reversed(rows))


@pytest.mark.parametrize("yaml, image, warnings", [
    (YAML, room_bmp(), []),
    (YAML, room_image() + bytes(3), ["bytes_after_pixels"]),
    (YAML.replace(b"0]", b"-nan]"), room_image(), ["yaw_not_a_number"]),
], ids=["bmp", "bytes-after-pixels", "nan"])
def test_what_ros_loads_is_stored_with_its_warnings(start, yaml, image, warnings):
    stored = start().post("/maps", form(("yaml", yaml), ("image", image)), FORM_HEADERS).ok(201)
    plan = start().post("/tp", trip(stored["id"])).ok()
    assert plan["length"] == pytest.approx(TRIP_LENGTH)
    for answer in stored, plan:
        assert [warning["code"] for warning in answer["warnings"]] == warnings


def test_a_bmp_in_json_is_the_same_map(daemon):
    stored = daemon.post("/maps", form(("image", room_bmp())), FORM_HEADERS).ok(201)
    assert daemon.post("/maps", {"image": base64.b64encode(room_bmp()).decode()}).ok(200) == stored


def test_lines_and_circles_are_stored(start):
    shapes = [{"line": [[8, 4], [8, 10], [12, 10], [12, 4], [8, 4]]},
              {"center": [17, 17], "radius": 1}]
    map_id = start().store({**room(), "obstacles": shapes})
    reader = start()
    assert reader.post("/tp", trip(map_id)).ok()["length"] == pytest.approx(TRIP_LENGTH)
    reader.post("/tp", trip(map_id, goal=[17, 17.9])).refused(422, "unreachable")


def test_a_version_1_file_keeps_its_id_and_its_island(daemon):
    keyhole = [[0, 0], [10, 0], [10, 4], [8, 4], [8, 10], [12, 10], [12, 4], [10, 4], [10, 0],
               [20, 0], [20, 20], [0, 20]]
    file = struct.pack("<8s4x6dI", b"TETHMAP\1", 1, 0, 0, 0, 0.65, 0.196, len(keyhole))
    file += b"".join(struct.pack("<2d", *point) for point in keyhole)
    map_id = hashlib.sha256(file).hexdigest()
    (daemon.data / f"{map_id}.map").write_bytes(file)
    assert daemon.post("/tp", trip(map_id)).ok()["length"] == pytest.approx(TRIP_LENGTH)
    assert daemon.post("/maps", {"boundary": keyhole}).ok(200)["id"] == map_id
