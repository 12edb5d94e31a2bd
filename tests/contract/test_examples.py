import json
import math

import pytest
from examples import EXAMPLES, WORKSHOP_IMAGE, WORKSHOP_YAML, example
from harness import ROOT
from openapi import operations

NAMES = sorted(file.stem for file in EXAMPLES.glob("*.json"))


def test_each_route_has_an_example():
    assert {path[1:] for method, path, _ in operations() if method == "POST"} <= set(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_an_example_works_on_the_route_it_is_named_after(api, name):
    api.upload(WORKSHOP_YAML, WORKSHOP_IMAGE).ok(201)
    answer = api.post("/" + name.split("-")[0], example(name)).ok(201 if name == "maps" else 200)
    assert answer["warnings"] == []


def test_the_dashboards_example_is_a_request(api):
    plan = api.post("/ttsp", json.loads((ROOT / "src/web/example.json").read_text())).ok()
    assert [entry["reason"] for entry in plan["skipped"]] == ["tether_too_short"]


def test_answers_worked_out_on_paper(api):
    either_side = [[1, 4], [7, 4], [10, 8]], [[1, 4], [4, 8], [10, 8]]  # both are 11 long
    assert api.post("/tp", example("tp")).ok()["path"] in either_side
    assert api.post("/tr", example("tr")).ok()["length"] == pytest.approx(18)
    check = api.post("/check", example("check")).ok()
    assert check["violation"]["reason"] == "tether_too_short"
    assert check["end"]["paid_out"] == pytest.approx(18)


@pytest.mark.parametrize("origin", [[0, 0, 0], [512345.678, 5572094.155, 0.7]])
@pytest.mark.parametrize("radius", [0, 0.013])
def test_printed_numbers_can_be_sent_back(api, origin, radius):
    def at(x, y):
        cos, sin = math.cos(origin[2]) * 0.037, math.sin(origin[2]) * 0.037
        return [origin[0] + x * cos - y * sin, origin[1] + x * sin + y * cos]

    rows = [".......", "..#....", "..##.#.", ".......", "......."]
    scene = {"map": {"rows": rows, "resolution": 0.037, "origin": origin}, "anchor": at(0.6, 2.7),
             "robot_radius": radius, "goal": at(6.5, 2.6)}
    [goal] = api.post("/tp", {**scene, "tether_length": 0.1}).ok(422)["goals"]
    scene["tether_length"] = goal["required_tether_length"]
    plan = api.post("/tp", scene).ok()
    again = api.post("/tp", {**scene, "start": plan["end"]}).ok()
    assert (again["length"], again["start"], again["warnings"]) == (0, plan["end"], [])
