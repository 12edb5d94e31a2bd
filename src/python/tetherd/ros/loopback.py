"""Confines ROS 2 to this machine, where DDS would multicast on every interface.

usage: eval "$(python -m tetherd.ros.loopback)"
"""

import shlex
from pathlib import Path

PROFILE = str(Path(__file__).resolve().with_name("loopback.xml"))
ENVIRONMENT = {
    "RMW_IMPLEMENTATION": "rmw_fastrtps_cpp",
    "FASTDDS_DEFAULT_PROFILES_FILE": PROFILE,
    "FASTRTPS_DEFAULT_PROFILES_FILE": PROFILE,  # its name before Fast DDS 3
    # Any other range makes the middleware add transports of its own to the profile's.
    "ROS_AUTOMATIC_DISCOVERY_RANGE": "SYSTEM_DEFAULT",
    "ROS_STATIC_PEERS": "",
    "ROS_DISCOVERY_SERVER": "",
}

if __name__ == "__main__":
    for name, value in ENVIRONMENT.items():
        print(f"export {name}={shlex.quote(value)}")
