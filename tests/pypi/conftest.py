import os

import pytest

pytest.register_assert_rewrite("harness", "programs", "ros2_robot")

from programs import daemon, start  # noqa: E402, F401
from tetherd.ros import loopback  # noqa: E402

# Before anything imports rclpy. Without its profile, Fast DDS would multicast on every interface.
assert os.path.isfile(loopback.PROFILE)
for name in [name for name in os.environ if name.startswith(("ROS_", "FASTDDS_", "RMW_"))]:
    del os.environ[name]
os.environ.update(loopback.ENVIRONMENT, ROS_DOMAIN_ID=str(1 + os.getpid() % 100))


@pytest.fixture(scope="session", autouse=True)
def ros_home(tmp_path_factory):
    os.environ["ROS_HOME"] = str(tmp_path_factory.mktemp("ros"))
