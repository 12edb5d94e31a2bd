"""The parameters that both nodes have."""

from __future__ import annotations

import math
from dataclasses import MISSING, dataclass, fields
from typing import Any, Callable

from ..planner import Point


@dataclass
class Settings:
    anchor: Point
    tether_length: float
    robot_radius: float
    snap: float = 0.1
    spacing: float = 0.05
    preferred_clearance: float = 0
    max_step: float = 1
    update_period: float = 0.5
    url: str = "http://127.0.0.1:8080"
    frame_id: str = "map"

    @classmethod
    def read(cls, get: Callable[[str, Any], Any]) -> Settings:
        """`get` takes a parameter's name and its default."""
        values = {}
        for field in fields(cls):
            value = get(field.name, None if field.default is MISSING else field.default)
            if value is None:
                raise ValueError(f"set the parameter {field.name}")
            values[field.name] = READERS[str(field.type)](field.name, value)
        for name in ("spacing", "max_step", "update_period"):
            if not values[name]:
                raise ValueError(f"the parameter {name} must be more than 0")
        return cls(**{**values, "frame_id": values["frame_id"].lstrip("/")})


def is_number(value: Any) -> bool:
    return isinstance(value, (int, float)) and not isinstance(value, bool) and math.isfinite(value)


def read_size(name: str, value: Any) -> float:
    if not is_number(value) or value < 0:
        raise ValueError(f"the parameter {name} must be a number of at least 0, not {value!r}")
    return float(value)


def read_point(name: str, value: Any) -> Point:
    items = list(value) if hasattr(value, "__iter__") else []
    if len(items) not in (2, 3) or not all(map(is_number, items)):
        raise ValueError(f"{name} must have points like [1.0, 4.0], not {value!r}")
    return float(items[0]), float(items[1])


def read_text(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"the parameter {name} must be text, not {value!r}")
    return value


def read_cable(name: str, value: Any) -> list[Point]:
    if not isinstance(value, list):
        raise ValueError(f"{name} must be a list of points, not {value!r}")
    return [read_point(name, point) for point in value]


READERS: dict[str, Callable[[str, Any], Any]] = {
    "float": read_size, "Point": read_point, "str": read_text}
