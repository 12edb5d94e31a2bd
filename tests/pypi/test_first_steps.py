"""Follows docs/integration.md from pip to a plan on ROS 2, in a folder outside the checkout."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib.metadata import files, requires, version

from harness import PATIENCE, ROOT, clean_environment

PAGE = (ROOT / "docs/integration.md").read_text()


def block(words):
    [found] = [text for text in re.findall(r"^```\w+\n(.*?)^```", PAGE, re.S | re.M)
               if words in text]
    return found


def test_the_wheel_is_typed_and_needs_nothing():
    assert {"py.typed", "loopback.xml", "LICENSE"} <= {file.name for file in files("tetherd")}
    assert all("extra ==" in requirement for requirement in requires("tetherd"))


def test_the_page_names_the_wheels_that_are_tested():
    pins = re.findall(r"ros-kilted-([\w-]+)==(\S+)", block("ros-kilted-rclpy"))
    assert pins and all(version(f"ros-{name}") == pinned for name, pinned in pins)


def test_from_a_git_url_to_a_plan(daemon, tmp_path):
    # The files as they are now, whether or not they are committed.
    repository = tmp_path / "repository"
    shutil.copytree(ROOT / "src/python", repository / "src/python", symlinks=True)
    shutil.copy(ROOT / "LICENSE", repository)
    subprocess.run("git init -q && git add . && git -c user.name=a -c user.email=a@example.org "
                   "commit -qm all", shell=True, check=True, cwd=repository)
    for name, words in [("client.py", "import Planner"), ("robot.py", "import rclpy")]:
        (tmp_path / name).write_text(block(words).replace(":8080", f":{daemon.port}"))
    # Installing ROS 2 once more would take a minute, so the new environment borrows ours.
    borrow = f"""
        echo 'import site; site.addsitedir("{sysconfig.get_path("purelib")}")' \\
            >"$(echo venv/lib/*/site-packages)/ros.pth"
    """
    steps = [block("subdirectory=").replace("python3", sys.executable), "python client.py", borrow,
             block("tetherd.ros.loopback").replace(":8080", f":{daemon.port}")]
    run = subprocess.run(
        ["timeout", str(3 * PATIENCE), "bash", "-ec", "\n".join(steps)], cwd=tmp_path, text=True,
        env=clean_environment(REPOSITORY=f"file://{repository}", PYTHONPATH=""),
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert run.returncode == 0, run.stdout
    assert "\nunreachable\n" in run.stdout and re.search(r"a plan of \d\d poses", run.stdout)
