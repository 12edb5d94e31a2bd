"""The console scripts. Each needs middleware that the package does not, and says so if absent."""

import importlib
import sys


def run(module: str, cure: str) -> None:
    try:
        program = importlib.import_module(module, __package__)
    except ModuleNotFoundError as error:
        sys.exit(f"tetherd: {error}. {cure}.")
    program.main()


def ros1() -> None:
    run(".ros.node1", "Source ROS 1's setup.bash, or install python3-rospy and python3-nav-msgs")


def ros2() -> None:
    run(".ros.node2", "Source ROS 2's setup.bash, and use the Python that it was built for")


def vda5050() -> None:
    run(".vda5050.command", "Run `pip install paho-mqtt`, or install python3-paho-mqtt")
