"""Stored maps outlive the daemon, and one map's trouble stays its own."""

import hashlib
import math
import resource
import shutil
import struct
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import ROOT
from scenes import TRIP_LENGTH, box, disc, room, trip


def listed(daemon):
    return {entry["id"] for entry in daemon.get("/maps").ok()["maps"]}


def test_store_list_show_and_delete(daemon):
    created = daemon.post("/maps", room())
    map_id = created.ok(201)["id"]
    assert created.headers["Location"] == f"/maps/{map_id}"
    assert daemon.post("/maps", room()).ok(200) == created.json
    assert hashlib.sha256((daemon.data / f"{map_id}.map").read_bytes()).hexdigest() == map_id
    assert listed(daemon) == {map_id}
    [polygon] = daemon.get(f"/maps/{map_id}").ok()["outlines"]
    assert sorted(polygon["holes"][0]) == sorted(room()["obstacles"][0])

    assert daemon.ask("DELETE", f"/maps/{map_id}").status == 204
    assert listed(daemon) == set()
    daemon.ask("DELETE", f"/maps/{map_id}").refused(404, "unknown_map")
    daemon.get(f"/maps/{map_id}").refused(404, "unknown_map")
    assert daemon.post("/tp", trip(map_id)).refused(404, "unknown_map")["pointer"] == "/map_id"


def test_an_inline_map_is_not_stored(daemon):
    map_id = daemon.post("/tp", trip()).ok()["map_id"]
    daemon.post("/tp", trip(map_id)).refused(404, "unknown_map")
    daemon.get(f"/maps/{map_id}").refused(404, "unknown_map")
    assert daemon.store(room()) == map_id


def test_an_unusable_map_is_not_stored(daemon):
    daemon.post("/maps", {"boundary": [[0, 0], [1, 1], [2, 2]]}).refused(400, "invalid_map")
    assert listed(daemon) == set()


def test_only_an_id_names_a_file(daemon):
    for file in daemon.data / "notes.map", daemon.data.parent / "outside.map":
        file.write_text("kept")
        for name in file.stem, f"..%2F{file.stem}":
            assert daemon.ask("DELETE", f"/maps/{name}").status == 404
        assert file.exists()
    assert listed(daemon) == set()


def test_a_map_survives_kill(start):
    first = start()
    map_id = first.store(room())
    first.kill()
    (first.data / ".draft").write_text("half of a map that was never acknowledged")
    second = start()
    assert second.post("/tp", trip(map_id)).ok()["length"] == TRIP_LENGTH
    assert {second.store(room(21)), map_id} == listed(second)
    assert not (first.data / ".draft").exists()


def test_files_of_release_1_still_open(daemon):
    """Never regenerate these: users have such files. Each is the room, in one of the four forms."""
    files = sorted((ROOT / "tests/http/stored-v1").glob("*.map"))
    assert len(files) == 4
    for file in files:
        shutil.copy(file, daemon.data)
        assert daemon.post("/tp", trip(file.stem)).ok()["length"] == pytest.approx(TRIP_LENGTH)
    assert daemon.post("/maps", room()).status == 200


def test_a_file_of_version_2_still_opens(daemon):
    """Release 1.1.0 wrote it. Never regenerate it."""
    [file] = (ROOT / "tests/http/stored-v2").glob("*.map")
    shutil.copy(file, daemon.data)
    around = math.hypot(4, 1) + 2 + math.hypot(6, 1)
    assert daemon.post("/tp", trip(file.stem)).ok()["length"] == pytest.approx(around)
    shapes = [box(8, 4, 10, 8), {"line": [[1, 1], [3, 1]]}, {"center": [18, 1], "radius": 0.5}]
    chart = {"boundary": box(0, 0, 20, 12), "obstacles": shapes}
    assert daemon.post("/maps", chart).ok(200)["id"] == file.stem


def stored_bytes(form, *parts):
    """As src/json/map/format.h lays out version 3. Floats are doubles, and integers are counts."""
    header = b"TETHMAP" + struct.pack("<5B6d", 3, form, 0, 0, 0, 1, 0, 0, 0, 0.65, 0.196)
    return header + b"".join(
        part if isinstance(part, bytes) else struct.pack("<I" if type(part) is int else "<d", part)
        for part in parts)


def points(ring):
    return len(ring), *(float(number) for point in ring for number in point)


def test_version_3_is_written_as_it_is_described(start):
    floor, block, hole = box(0, 0, 20, 20), box(8, 4, 12, 10), box(9, 5, 10, 6)
    features = [{"type": "Feature", "properties": {"role": role},
                 "geometry": {"type": "Polygon", "coordinates": [ring + ring[:1]]}}
                for role, ring in [(None, floor), ("keep_out", block)]]
    site = {"type": "FeatureCollection", "crs": "local", "features": features}
    holed = {"boundary": floor, "obstacles": [{"boundary": block, "holes": [hole]}]}
    for chart, wanted in [
            (site, stored_bytes(6, 5, b"local", 0, 0, 0, *points(floor), 2, 1, 0, *points(block))),
            (holed, stored_bytes(5, *points(floor), 3, *points([*block, [math.nan] * 2, *hole])))]:
        writer = start()
        map_id = writer.store(chart)
        assert (writer.data / f"{map_id}.map").read_bytes() == wanted
        assert start().post("/tp", trip(map_id)).ok()["length"] == pytest.approx(TRIP_LENGTH)


@pytest.mark.parametrize("damage", [
    lambda data: b"",
    lambda data: data[:-9],
    lambda data: data[:-2] + b"\x25\x40",  # still a map, but another one
    lambda data: data[:7] + b"\x63" + data[8:],  # a version from the future
])
def test_a_damaged_file_harms_no_other_and_is_repaired(start, damage):
    writer = start()
    damaged, sound = writer.store(room()), writer.store(room(21))
    file = writer.data / f"{damaged}.map"
    file.write_bytes(damage(file.read_bytes()))
    reader = start()
    reader.post("/tp", trip(damaged)).refused(500, "storage_failure", "Upload")
    assert reader.post("/tp", trip(sound)).ok()["length"] == TRIP_LENGTH
    assert listed(reader) == {damaged, sound}
    assert reader.store(room()) == damaged
    assert start().post("/tp", trip(damaged)).ok()["length"] == TRIP_LENGTH


def test_a_write_that_runs_out_of_room_leaves_nothing(daemon):
    kept = daemon.store(room())
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (10000, 10000))
    daemon.post("/maps", disc(1000)).refused(507, "quota_exceeded", "--data-dir")
    assert {file.name for file in daemon.data.iterdir()} == {".lock", f"{kept}.map"}
    assert {daemon.store(room(21)), kept} == listed(daemon)


def test_a_lost_folder_is_explained_and_made_again(daemon):
    daemon.data.rmdir()
    assert listed(daemon) == set()
    daemon.data.write_text("in the way")
    daemon.post("/maps", room()).refused(500, "storage_failure", "--data-dir")
    daemon.data.unlink()
    assert {daemon.store(room())} == listed(daemon)


def test_the_byte_quota_is_exact(start):
    first = start()
    map_id = first.store(room())
    size = first.get("/maps").ok()["maps"][0]["bytes"]
    tight = start("--max-store-bytes", 2 * size - 1)
    tight.post("/maps", room(21)).refused(507, "quota_exceeded", "--max-store-bytes")
    assert tight.post("/maps", room()).ok(200)["id"] == map_id
    start("--max-store-bytes", 2 * size).store(room(21))


def test_replicas_keep_one_quota_between_them(start):
    replicas = [start("--max-stored-maps", 5) for _ in range(2)]
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda i: replicas[i % 2].post("/maps", room(20 + i)), range(16)))
    assert sorted(answer.status for answer in answers) == [201] * 5 + [507] * 11
    max(answers, key=lambda a: a.status).refused(507, "quota_exceeded", "--max-stored-maps")


def test_a_map_deleted_through_one_replica_is_gone_from_the_other(start):
    one, other = start(), start()
    map_id = one.store(room())
    assert other.post("/tp", trip(map_id)).ok()["length"] == TRIP_LENGTH
    assert one.ask("DELETE", f"/maps/{map_id}").status == 204
    other.post("/tp", trip(map_id)).refused(404, "unknown_map")
