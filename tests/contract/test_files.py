"""One map, as savers, editors and shells write it, always gives the same plan."""

import base64
import io
import json

import pytest
import yaml
from examples import WORKSHOP_IMAGE, WORKSHOP_YAML, example
from PIL import Image, ImageOps

PICTURE = Image.open(io.BytesIO(WORKSHOP_IMAGE))
SETTINGS = yaml.safe_load(WORKSHOP_YAML)


def saved(picture, kind="PNG", **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def assert_is_the_workshop(api, stored, warnings=()):
    def tour(map_id):
        plan = api.post("/ttsp", example("ttsp-workshop", map_id=map_id)).ok()
        return plan["legs"]

    assert stored.status == 201, stored.body
    assert [warning["code"] for warning in stored.json["warnings"]] == list(warnings)
    assert tour(stored.json["id"]) == tour(api.upload(WORKSHOP_YAML, WORKSHOP_IMAGE).json["id"])


IMAGES = {
    "plain PGM": b"P2\n# edited\n%d %d\n255\n" % PICTURE.size
    + b"\n".join(b"%d" % grey for grey in PICTURE.getdata()),
    "16-bit PGM": b"P5 %d %d 65535\n" % PICTURE.size
    + bytes(grey for grey in PICTURE.getdata() for _ in "hl"),
    "PPM": saved(PICTURE.convert("RGB"), "PPM"),
    "grey": saved(PICTURE),
    "palette": saved(PICTURE.quantize(4), bits=2),
    "1-bit": saved(PICTURE.point(lambda grey: 255 * (grey == 254)).convert("1")),
    "16-bit": saved(PICTURE.convert("I").point(lambda grey: grey * 257)),
    "RGB": saved(PICTURE.convert("RGB")),
    "RGBA": saved(PICTURE.convert("RGBA")),
    "BMP": saved(PICTURE, "BMP"),
    "RGB BMP": saved(PICTURE.convert("RGB"), "BMP"),
    "1-bit BMP": saved(PICTURE.point(lambda grey: 255 * (grey == 254)).convert("1"), "BMP"),
    "see-through": saved(PICTURE.point(lambda g: 255 if g == 205 else g), transparency=255),
}


@pytest.mark.parametrize("kind", IMAGES)
def test_an_edited_image(api, kind):
    # ROS 1 averages alpha into the colour, and so frees the unknown grey.
    warnings = ["ros_releases_differ"] * (kind == "RGBA")
    assert_is_the_workshop(api, api.upload(WORKSHOP_YAML, IMAGES[kind]), warnings)


def test_a_negated_image_with_yaml_from_windows(api):
    text = yaml.dump({**SETTINGS, "negate": True, "image": "C:\\maps\\x.png"}, line_break="\r\n")
    assert_is_the_workshop(api, api.upload(text.encode("utf-16"), saved(ImageOps.invert(PICTURE))))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_loaded_yaml_sent_as_json(api, encoding):
    loaded = yaml.safe_load(WORKSHOP_YAML.replace(b"0.1\n", b"1e-1\nsaved_by: me\n"))
    loaded["image"] = "data:image/png;base64," + base64.encodebytes(IMAGES["grey"]).decode()
    assert_is_the_workshop(api, api.post("/maps", json.dumps(loaded, indent=2).encode(encoding)))


def test_a_rosbridge_message(api):
    data = [{0: 100, 205: -1, 254: 0}[grey] for grey in ImageOps.flip(PICTURE).getdata()]
    pose = {"position": {"x": -1, "y": -1, "z": 0}, "orientation": dict(x=0, y=0, z=0, w=1)}
    info = {"width": PICTURE.width, "height": PICTURE.height, "resolution": 0.1, "origin": pose}
    grid = {"header": {"frame_id": "map"}, "info": info, "data": data}
    assert_is_the_workshop(api, api.post("/maps", {"op": "publish", "topic": "/map", "msg": grid}))


def test_a_free_unknown_grey_warns_in_the_upload_and_in_plans(api):
    stored = api.upload(WORKSHOP_YAML.replace(b"0.196", b"0.25"), WORKSHOP_IMAGE).ok(201)
    plan = api.post("/ttsp", example("ttsp-workshop", map_id=stored["id"])).ok()
    assert [warning["code"] for warning in stored["warnings"]] == ["unknown_grey_is_free"]
    assert plan["warnings"] == stored["warnings"]


@pytest.mark.parametrize("mode, status", [("trinary", 200), ("scale", 422)])
def test_a_middle_grey_is_unknown_only_in_trinary_mode(api, mode, status):
    image = base64.b64encode(b"P2 2 1 255 254 128").decode()
    chart = {"image": image, "mode": mode, "unknown": "free"}
    api.post("/tp", example("tp", map=chart, anchor=[0.5, 0.5], goal=[1.5, 0.5])).ok(status)


@pytest.mark.parametrize("yaml_file, image, cause", [
    (WORKSHOP_YAML, saved(PICTURE, "JPEG"), "JPEG"),
    (WORKSHOP_YAML, WORKSHOP_IMAGE[:-1], "cut short"),
    (WORKSHOP_IMAGE, WORKSHOP_YAML, "picture as `image`"),
    (WORKSHOP_YAML.replace(b"0.196", b"0.7"), WORKSHOP_IMAGE, "above occupied_thresh"),
], ids=["JPEG", "truncated", "swapped files", "swapped thresholds"])
def test_a_bad_upload_names_its_cause(api, yaml_file, image, cause):
    api.upload(yaml_file, image).refused(400, "invalid_map", cause)
    assert api.get("/maps").ok() == {"maps": []}


def test_polygons_with_repeated_points_and_a_bow_tie(api):
    clean = api.post("/tp", example("tp")).ok()
    chart = example("maps")
    chart["obstacles"] = [[p for p in ring + ring[:1] for _ in "12"] for ring in chart["obstacles"]]
    assert api.post("/tp", example("tp", map=chart)).ok()["legs"] == clean["legs"]
    chart["obstacles"].append([[15, 1], [17, 3], [17, 1], [15, 3]])
    lobes = example("tmv", map=chart, goals=[[15.2, 2], [16.8, 2]], on_unreachable="skip")
    plan = api.post("/tmv", lobes).ok()
    assert [entry["reason"] for entry in plan["skipped"]] == ["in_obstacle"] * 2
    assert [warning["code"] for warning in plan["warnings"]] == ["repaired_polygon"]
