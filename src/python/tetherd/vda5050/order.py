"""A plan as an order, with a node for each pose, and how far the AGV has got with it."""

from __future__ import annotations

import math
import uuid

from ..planner import Json, Point
from .state import State

ANY_HEADING = 3.14  # as an allowedDeviationTheta; schemas differ in the last digits of pi


class Order:
    """An order with more nodes than the AGV takes is sent as updates, each of which begins with
    the last node of the one before."""

    def __init__(self, poses: list[Json], start: State, deviation: float) -> None:
        self.id = uuid.uuid4().hex[:12]
        self.nodes = [node(f"{self.id}-{i}", 2 * i, pose, start.map_id)
                      for i, pose in enumerate(poses)]
        # The plan may start a little off the AGV, which must stand on the first node.
        if start.position and len(poses) > 1:
            self.nodes[0]["nodePosition"].update(x=start.position[0], y=start.position[1])
        self.nodes[0]["nodePosition"].update(theta=angle(start.theta),
                                             allowedDeviationXY=float(deviation))
        self.numbers = {node["nodeId"]: i + 1 for i, node in enumerate(self.nodes)}
        self.passed = self.released = 0  # counts of nodes
        self.update: Json = {"orderUpdateId": -1}

    def point(self, index: int) -> Point:
        place = self.nodes[max(0, min(index, len(self.nodes) - 1))]["nodePosition"]
        return place["x"], place["y"]

    def distance_to_edge(self, position: Point) -> float:
        """To the edge that the AGV should be on."""
        a, b, p = (complex(*point) for point in
                   (self.point(self.passed - 1), self.point(self.passed), position))
        share = min(1, max(0, ((p - a) / (b - a)).real)) if a != b else 0
        return abs(a + share * (b - a) - p)

    def is_taken(self, state: State) -> bool:
        """Whether the AGV has the latest update."""
        return (state.order_id, state.update_id) == (self.id, self.update["orderUpdateId"])

    def release(self, most_nodes: float) -> bool:
        """Makes the next update, once the AGV has room for half as many nodes as it takes."""
        ahead = self.released - self.passed
        if self.released == len(self.nodes) or ahead > (most_nodes - 1) // 2:
            return False
        first = max(0, self.released - 1)
        self.released = int(min(len(self.nodes), max(0, self.passed - 1) + most_nodes))
        nodes = self.nodes[first:self.released]
        edges = [{"edgeId": f"{a['nodeId']}-on", "sequenceId": a["sequenceId"] + 1,
                  "released": True, "startNodeId": a["nodeId"], "endNodeId": b["nodeId"],
                  "actions": []} for a, b in zip(nodes, nodes[1:])]
        self.update = {"orderId": self.id, "orderUpdateId": self.update["orderUpdateId"] + 1,
                       "nodes": nodes, "edges": edges}
        return True


def node(name: str, sequence: int, pose: Json, map_id: str) -> Json:
    """`theta` is optional, but some AGVs need it. It binds only at a goal that faces some way."""
    place = {"x": float(pose["x"]), "y": float(pose["y"]), "mapId": map_id,
             "theta": angle(pose.get("goal_yaw", pose["yaw"]))}
    if "goal_yaw" not in pose:
        place["allowedDeviationTheta"] = ANY_HEADING
    return {"nodeId": name, "sequenceId": sequence, "released": True, "actions": [],
            "nodePosition": place}


def angle(radians: float) -> float:
    return math.remainder(radians, math.tau)
