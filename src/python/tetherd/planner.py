"""The HTTP API, with a method for each route. docs/api.md describes the fields and answers."""

from __future__ import annotations

import base64
import http.client
import json
import time
import urllib.error
import urllib.request
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Dict, Optional, Sequence
from urllib.parse import quote

Json = Dict[str, Any]
Point = Sequence[float]
ATTEMPTS = 5


class Refusal(Exception):
    """An error answer. `code` is stable, and the message says what to change."""

    def __init__(self, problem: Json) -> None:
        super().__init__(f"{problem['code']}: {problem['detail']}")
        self.code: str = problem["code"]
        self.problem = problem

    @property
    def is_stuck(self) -> bool:
        """The fault is in where the robot or its cable is, so moving an obstacle may cure it."""
        return self.code in ("cable_trapped", "invalid_tether", "start_blocked", "anchor_blocked")


@dataclass
class Planner:
    """Raises Refusal for an error answer, and OSError if the daemon gives none."""

    url: str = "http://127.0.0.1:8080"
    token: Optional[str] = field(default=None, repr=False)
    timeout: float = 120  # seconds, on top of a request's `time_limit_ms`

    def tp(self, **fields: Any) -> Json:
        """The shortest path to `goal`."""
        return self.post("/tp", fields)

    def tmv(self, **fields: Any) -> Json:
        """The shortest tour of `goals` in the order given."""
        return self.post("/tmv", fields)

    def ttsp(self, **fields: Any) -> Json:
        """The shortest tour of `goals` in the best order."""
        return self.post("/ttsp", fields)

    def tr(self, **fields: Any) -> Json:
        """The shortest path into the state `target`."""
        return self.post("/tr", fields)

    def coverage(self, **fields: Any) -> Json:
        """A plan that sweeps an area with a tool of some `width`."""
        return self.post("/coverage", fields)

    def configurations(self, **fields: Any) -> Json:
        """The ways the cable can lie at `goals`."""
        return self.post("/configurations", fields)

    def check(self, **fields: Any) -> Json:
        """Where `path` first fails."""
        return self.post("/check", fields)

    def reach(self, **fields: Any) -> Json:
        """The region that the robot can get to."""
        return self.post("/reach", fields)

    def store(self, chart: Json, name: Optional[str] = None) -> str:
        """Returns the map's id. Under a name, earlier versions give way when the store is full."""
        route = f"/maps?name={quote(name, safe='')}" if name else "/maps"
        return str(self.post(route, chart)["id"])

    def store_image(self, image: Path | str, resolution: float, origin: Point,
                    name: Optional[str] = None, **keys: Any) -> str:
        """Stores a ROS map. `keys` are the others of its YAML file, such as `free_thresh`."""
        encoded = base64.b64encode(Path(image).read_bytes()).decode()
        chart = {"image": encoded, "resolution": resolution, "origin": origin, **keys}
        return self.store(chart, name)

    def maps(self) -> list[Json]:
        return list(json.loads(self._request("GET", "/maps"))["maps"])

    def get_map(self, map_id: str) -> Json:
        """The outlines of a stored map, by its id or name."""
        return dict(json.loads(self._request("GET", f"/maps/{quote(map_id, safe='')}")))

    def delete_map(self, map_id: str) -> None:
        self._request("DELETE", f"/maps/{quote(map_id, safe='')}")

    def healthz(self) -> Json:
        return dict(json.loads(self._request("GET", "/healthz")))

    def metrics(self) -> str:
        return self._request("GET", "/metrics").decode()

    def openapi(self) -> str:
        return self._request("GET", "/openapi.yaml").decode()

    def post(self, route: str, body: Json, attempts: int = ATTEMPTS) -> Json:
        return dict(json.loads(self._request("POST", route, body, attempts)))

    def _request(self, method: str, route: str, body: Optional[Json] = None,
                 attempts: int = ATTEMPTS) -> bytes:
        request = urllib.request.Request(self.url.rstrip("/") + route, method=method)
        timeout = self.timeout
        if body is not None:
            request.data = json.dumps(body, default=as_plain).encode()
            request.add_header("Content-Type", "application/json")
            limit = body.get("time_limit_ms")
            if isinstance(limit, (int, float)) and limit > 0:
                timeout += min(limit / 1000, 1e6)  # a socket takes no endless timeout
        if self.token:
            request.add_header("Authorization", f"Bearer {self.token}")
        try:
            with urllib.request.urlopen(request, timeout=timeout) as response:
                return bytes(response.read())
        except urllib.error.HTTPError as error:
            with error:
                if attempts > 1 and error.headers.get("Retry-After", "").isdigit():
                    time.sleep(int(error.headers["Retry-After"]))
                    return self._request(method, route, body, attempts - 1)
                if error.headers.get_content_type() == "application/problem+json":
                    raise Refusal(json.load(error)) from None
            raise
        except http.client.HTTPException as error:
            raise ConnectionError(f"no whole answer came from {self.url}: {error!r}") from error


def as_plain(value: Any) -> Any:
    """Points and grids often come as arrays, NumPy's or the standard library's."""
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"a {type(value).__name__} cannot be sent as JSON")
