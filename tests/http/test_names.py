"""Names for stored maps."""

import os
import re
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import pytest
from scenes import FORM_HEADERS, TRIP_LENGTH, disc, form, room, room_image, trip


def upload(daemon, name, chart, status=201):
    return daemon.post(f"/maps?name={name}", chart).ok(status)["id"]


def listed(daemon):
    return {entry["id"]: entry["names"] for entry in daemon.get("/maps").ok()["maps"]}


def planned_on(daemon, reference):
    plan = daemon.post("/tp", trip(reference)).ok()
    assert plan["length"] == TRIP_LENGTH
    return plan["map_id"]


def delete(daemon, reference):
    assert daemon.ask("DELETE", f"/maps/{reference}").status == 204


def test_a_name_works_wherever_an_id_does(daemon):
    created = daemon.post("/maps?name=floor-2", room())
    map_id = created.ok(201)["id"]
    assert created.headers["Location"] == f"/maps/{map_id}"
    assert planned_on(daemon, "floor-2") == daemon.post("/tp", trip()).ok()["map_id"] == map_id
    shown = daemon.get("/maps/floor-2")
    assert shown.ok() == daemon.get(f"/maps/{map_id}").ok()
    assert shown.headers["Cache-Control"] == "no-cache"
    daemon.post("/tp", trip("floor-2"), {"X-Request-Id": "named"})
    assert daemon.logged("named")["map_id"] == map_id


def test_a_form_takes_its_name_from_the_query(daemon):
    image = ("image", room_image())
    stored = daemon.post("/maps?name=scan", form(image), FORM_HEADERS).ok(201)
    assert listed(daemon) == {stored["id"]: ["scan"]}
    misplaced = daemon.post("/maps", form(image, ("name", b"scan")), FORM_HEADERS)
    misplaced.refused(400, "invalid_request", "?name=")


def test_a_name_moves_at_once_on_every_replica_and_the_old_id_still_works(start):
    one, other = start(), start()
    old = upload(one, "floor-2", room())
    assert planned_on(other, "floor-2") == old
    new = upload(one, "floor-2", room(21))
    assert (planned_on(other, "floor-2"), planned_on(other, old)) == (new, old)
    assert upload(other, "floor-2", room(), 200) == planned_on(one, "floor-2") == old
    assert listed(one) == {old: ["floor-2"], new: []}


def test_each_map_lists_its_names_in_order(daemon):
    expected = {daemon.store(room(30)): []}
    for i in reversed(range(20)):
        map_id = daemon.post(f"/maps?name=n{i:02}", room(20 + i % 3)).json["id"]
        expected.setdefault(map_id, []).insert(0, f"n{i:02}")
    assert listed(daemon) == expected


def test_a_name_survives_kill(start):
    first = start()
    map_id = upload(first, "floor-2", room())
    first.kill()
    assert planned_on(start(), "floor-2") == map_id


@pytest.mark.parametrize("name", ["2", "Building_A.floor-2", "a.map", "a.name", "a..b", "f" * 63])
def test_a_good_name(daemon, name):
    map_id = upload(daemon, name, room())
    assert (planned_on(daemon, name), listed(daemon)) == (map_id, {map_id: [name]})


def test_a_bad_name_stores_nothing(daemon):
    names = ["", ".", "..", ".lock", "-x", "../x", "a/b", "a b", "a\0b", "a\n", "étage", "f" * 64,
             "x" * 5000]
    for query in [f"name={quote(name, safe='')}" for name in names] + ["name", "name=a&name=b"]:
        daemon.post(f"/maps?{query}", room()).refused(400, "invalid_request", "`name`")
    assert list(daemon.data.iterdir()) == []


def test_an_unknown_name(daemon):
    map_id = upload(daemon, "floor-2", room())
    for name in "floor-3", "Floor-2", map_id[:63], map_id.upper(), ".lock", "..":
        assert daemon.post("/tp", trip(name)).refused(404, "unknown_map")["pointer"] == "/map_id"
        for method in "GET", "DELETE":
            daemon.ask(method, f"/maps/{name}").refused(404, "unknown_map", name, "GET /maps")


def test_a_refused_upload_leaves_the_name_where_it_was(start):
    daemon = start("--max-store-bytes", 1000)
    map_id = upload(daemon, "floor-2", room())
    daemon.post("/maps?name=floor-2", {"boundary": []}).refused(400, "invalid_map")
    daemon.post("/maps?name=floor-2", disc(1000)).refused(507, "quota_exceeded")
    assert planned_on(daemon, "floor-2") == map_id


def test_deleting_a_name_takes_the_map_with_its_last_name(daemon):
    map_id = upload(daemon, "a", room())
    upload(daemon, "b", room(), 200)
    delete(daemon, "a")
    assert listed(daemon) == {map_id: ["b"]}
    daemon.get("/maps/a").refused(404, "unknown_map")
    delete(daemon, "b")
    daemon.get(f"/maps/{map_id}").refused(404, "unknown_map")
    assert os.listdir(daemon.data) == [".lock"]


@pytest.mark.parametrize("queries", [("", "?name=a"), ("?name=a", ""), ("?name=a", "", "?name=a")])
def test_deleting_a_name_leaves_a_map_that_was_also_uploaded_without_one(start, queries):
    daemon = start()
    [map_id] = {daemon.post(f"/maps{query}", room()).json["id"] for query in queries}
    delete(daemon, "a")
    daemon.get("/maps/a").refused(404, "unknown_map")
    replica = start()
    assert listed(replica) == {map_id: []} and planned_on(replica, map_id) == map_id
    delete(daemon, map_id)
    assert os.listdir(daemon.data) == [".lock"]


def test_deleting_an_id_takes_its_names(daemon):
    map_id, other = upload(daemon, "a", room()), upload(daemon, "other", room(21))
    upload(daemon, "b", room(), 200)
    delete(daemon, map_id)
    daemon.store(room())
    assert listed(daemon) == {map_id: [], other: ["other"]}


def test_a_name_whose_map_another_program_removed(start):
    daemon = start("--max-map-names", 1)
    map_id = upload(daemon, "lost", room())
    (daemon.data / f"{map_id}.map").unlink()
    daemon.post("/tp", trip("lost")).refused(404, "unknown_map", "deleted", "?name=lost")
    assert listed(daemon) == {}
    kept = upload(daemon, "kept", room(21))
    delete(daemon, "lost")
    assert listed(daemon) == {kept: ["kept"]}


@pytest.mark.parametrize("content", ["", "../" * 21 + "x\n", "f" * 65, "f" * 1000])
def test_a_damaged_name_harms_no_other_and_is_repaired(daemon, content):
    map_id = upload(daemon, "sound", room())
    (daemon.data / "damaged.name").write_text(content)
    daemon.post("/tp", trip("damaged")).refused(500, "storage_failure", "?name=damaged")
    assert listed(daemon) == {map_id: ["sound"]}
    assert upload(daemon, "damaged", room(), 200) == planned_on(daemon, "damaged")


def test_the_number_of_names_is_limited(start):
    daemon = start("--max-map-names", 2)
    first, second = upload(daemon, "a", room()), upload(daemon, "b", room(21))
    daemon.post("/maps?name=c", room(22)).refused(507, "quota_exceeded", "--max-map-names")
    upload(daemon, "b", room(), 200)
    assert listed(daemon) == {first: ["a", "b"], second: []}


@pytest.mark.parametrize("flag", ["--max-stored-maps", "--max-store-bytes"])
@pytest.mark.parametrize("room_for", [1, 3])
def test_a_name_can_be_updated_without_end(start, flag, room_for):
    first = start()
    pinned = first.store(room(99))
    unit = first.get("/maps").ok()["maps"][0]["bytes"] if "bytes" in flag else 1
    daemon = start(flag, (1 + room_for) * unit)
    ids = []
    for height in range(20, 28):
        ids.append(upload(daemon, "floor-2", room(height)))
        for mark in daemon.data.glob("*.named"):  # as if a minute passed
            os.utime(mark, (0, mark.stat().st_mtime - 60))
        assert set(listed(daemon)) == {pinned, *ids[-room_for:]}
    assert len(os.listdir(daemon.data)) == 3 + 2 * room_for


def test_the_map_that_was_superseded_first_goes_first(start):
    daemon = start("--max-stored-maps", 4)
    oldest, superseded = upload(daemon, "a", room(20)), upload(daemon, "b", room(21))
    upload(daemon, "b", room(22))
    for age, map_id in (200, oldest), (100, superseded):
        mark = daemon.data / f"{map_id}.named"
        os.utime(mark, (0, mark.stat().st_mtime - age))
    upload(daemon, "a", room(23))
    daemon.store(room(24))
    assert oldest in listed(daemon) and superseded not in listed(daemon)


def test_a_map_with_a_name_or_ever_uploaded_without_one_is_never_evicted(start):
    daemon = start("--max-stored-maps", 3)
    before = daemon.store(room(20))
    upload(daemon, "a", room(20), 200)
    after = upload(daemon, "a", room(21))
    daemon.post("/maps", room(21)).ok(200)
    shared = upload(daemon, "a", room(22))
    upload(daemon, "b", room(22), 200)
    daemon.post("/maps?name=a", room(23)).refused(507, "quota_exceeded", "--max-stored-maps")
    assert listed(daemon) == {before: [], after: [], shared: ["a", "b"]}


def test_planning_never_misses_a_name_that_is_being_updated(start):
    writer, reader = (start("--max-stored-maps", 1, "--max-cache-bytes", 0) for _ in range(2))
    ids, seen = {upload(writer, "floor-2", room())}, set()
    with ThreadPoolExecutor(4) as pool:
        updates = pool.submit(lambda: {upload(writer, "floor-2", room(h)) for h in range(21, 121)})

        def plan(_):
            while not updates.done():
                seen.add(planned_on(reader, "floor-2"))

        list(pool.map(plan, range(3)))
    assert len(seen) > 1 and seen <= ids | updates.result()


def test_release_1_takes_no_file_of_a_name_for_a_map(daemon):
    map_id = upload(daemon, "f" * 59 + ".map", room())
    maps = [name for name in os.listdir(daemon.data) if re.fullmatch(r"[0-9a-f]{64}\.map", name)]
    assert maps == [f"{map_id}.map"]
