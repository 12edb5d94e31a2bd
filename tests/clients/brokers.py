"""mosquitto on loopback, and what the tests of the master do with it."""

import json
import shutil
import sys

from paho.mqtt import publish
from programs import EXAMPLES, free_port


def pairs(points):
    return [[point.real, point.imag] for point in points]


class BrokeredSite:
    def __init__(self, start, daemon, folder, settings="allow_anonymous true"):
        self.start, self.daemon, self.folder, self.port = start, daemon, folder, free_port()
        file = folder / "mosquitto.conf"
        # Started by root, it would become a user who cannot read the test's folder.
        file.write_text(f"user root\nlistener {self.port} 127.0.0.1\n{settings}\n")
        self.broker = start(shutil.which("mosquitto") or "/usr/sbin/mosquitto", "-c", file)
        self.broker.wait_for(" running")

    def start_master(self, floor, tour, *flags, program=EXAMPLES / "vda5050_master.py", **env):
        file = self.folder / "tour.json"
        file.write_text(json.dumps({"map_id": self.daemon.store(floor), **tour}))
        return self.start(sys.executable, program, file, "acme/agv1", "--port", self.port,
                          "--planner", f"http://127.0.0.1:{self.daemon.port}", *flags, **env)

    def announce(self, *solids, text=None):
        text = text or json.dumps([pairs(solid.corners) for solid in solids])
        publish.single("tetherd/agv1/obstacles", text, 1, True, "127.0.0.1", self.port)
