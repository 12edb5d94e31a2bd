"""Clients of tetherd, the planner for robots on a cable. See docs/integration.md."""

from .follower import Follower, Lost
from .planner import Json, Planner, Point, Refusal
from .robot import Robot, Site, doubts

__version__ = "1.2.0"
__all__ = ["Follower", "Json", "Lost", "Planner", "Point", "Refusal", "Robot", "Site", "doubts"]
