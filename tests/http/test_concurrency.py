"""Planning, eviction and deletion at once. ThreadSanitizer runs these too."""

from concurrent.futures import ThreadPoolExecutor

from harness import Answer
from scenes import TRIP_LENGTH, forest, long_tour, provable_tour, room, tour, trip, without_stats


def at_once(*tasks):
    with ThreadPoolExecutor(len(tasks)) as pool:
        return [future.result() for future in [pool.submit(task) for task in tasks]]


def test_plans_stay_right_while_maps_are_evicted_and_deleted(start):
    daemon = start("--threads", 4, "--max-cache-bytes", "32K")
    charts = [room(20 + i) for i in range(6)]
    ids = [daemon.store(chart) for chart in charts]

    def delete_and_store():
        for chart, map_id in list(zip(charts, ids)) * 10:
            assert daemon.ask("DELETE", f"/maps/{map_id}").status == 204
            assert daemon.store(chart) == map_id

    def plan_by_id():
        for map_id in ids * 20:
            answer = daemon.post("/ttsp", tour(map_id))
            if answer.status == 404:
                answer.refused(404, "unknown_map")
            else:
                assert answer.ok()["length"] == 2 * TRIP_LENGTH

    def plan_inline():
        for chart in charts * 10:
            length = daemon.post("/tp", trip(chart, robot_radius=0.1)).ok()["length"]
            assert TRIP_LENGTH < length < TRIP_LENGTH + 0.3

    def look():
        for map_id in ids * 10:
            assert daemon.get(f"/maps/{map_id}").status in (200, 404)
            assert len(daemon.get("/maps").ok()["maps"]) <= len(ids)

    at_once(delete_and_store, plan_by_id, plan_by_id, plan_by_id, plan_inline, plan_inline, look)
    assert daemon.metrics()["cache_evictions_total"] > 0


def test_equal_requests_build_their_map_once_and_agree(start):
    daemon = start("--threads", 4)
    request = provable_tour()
    plans = at_once(*[lambda: daemon.post("/ttsp", request).ok()] * 6)
    assert [plan["stats"]["cache"]["map"] for plan in plans].count("miss") == 1
    assert all(without_stats(plan) == without_stats(plans[0]) for plan in plans)


def test_batches_are_shared_cancelled_and_overtaken(start):
    daemon = start("--threads", 4)
    request = provable_tour()
    alone = start("--threads", 1).post("/ttsp", request).ok()
    assert alone["optimal"]
    with daemon.send("POST", "/ttsp", long_tour(), X_Request_Id="gone"):
        daemon.wait_for('queue_running{lane="long"}', 1)
        assert without_stats(daemon.post("/ttsp", request).ok()) == without_stats(alone)
    assert daemon.logged("gone")["code"] == "cancelled"


def test_requests_that_wait_for_a_cold_map_leave_the_quick_lane(start):
    daemon = start("--threads", 2)
    request = trip(daemon.store(forest(40)), anchor=[1, 1], goal=[1, 2], robot_radius=0.1,
                   tolerance=0.001)
    fleet = [daemon.send("POST", "/tp", request) for _ in range(4)]
    daemon.wait_for('queue_running{lane="long"}', 3)
    plans = [Answer.read(robot).ok() for robot in fleet]
    assert [plan["length"] for plan in plans] == [1] * 4
    assert [plan["stats"]["cache"]["map"] for plan in plans].count("miss") == 1
