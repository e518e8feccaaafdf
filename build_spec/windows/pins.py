"""Checks that the pins are a complete, consistent set of 64-bit Windows wheels.

pip can fetch another system's wheels, but it reads conditions such as `sys_platform == "win32"`
as this system would. So the dependencies are followed here. Runs in `.venv`.
"""

import email
import sys
import tempfile
import zipfile
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

from build_spec.environment import CONSTRAINTS, requirements
from build_spec.shell import require, say

PYTHONS = ("3.11", "3.12", "3.13")

# By canonical name, each wheel's version and requirements.
Wheels = dict[str, tuple[str, list[str]]]


def unmet(wanted: list[str], wheels: Wheels, python: str) -> list[str]:
    """The requirements, direct or not, that `wheels` fail to meet on Windows."""
    windows = {
        "os_name": "nt",
        "sys_platform": "win32",
        "platform_system": "Windows",
        "platform_machine": "AMD64",
        "python_version": python,
        "python_full_version": f"{python}.0",
    }
    problems = []
    waiting = [(line, "") for line in wanted]
    seen = set()
    while waiting:
        if (step := waiting.pop()) in seen:
            continue
        seen.add(step)
        need = Requirement(step[0])
        if need.marker and not need.marker.evaluate({**windows, "extra": step[1]}):
            continue
        version, needs = wheels.get(canonicalize_name(need.name), ("", []))
        if not version or version not in need.specifier:
            problems.append(f"{need} (pinned: {version or 'nothing'})")
        waiting += [(line, extra) for line in needs for extra in ("", *need.extras)]
    return problems


def _download(python: str) -> Wheels:
    wheels: Wheels = {}
    with tempfile.TemporaryDirectory() as folder:
        require(
            f"fetch the Windows wheels for Python {python}",
            *(sys.executable, "-m", "pip", "download", "--no-deps", "--only-binary", ":all:"),
            *("--platform", "win_amd64", "--python-version", python),
            *("--requirement", CONSTRAINTS, "--dest", folder),
        )
        for path in Path(folder).glob("*.whl"):
            name, version, _, _ = parse_wheel_filename(path.name)
            with zipfile.ZipFile(path) as wheel:
                info = next(p for p in zipfile.Path(wheel).iterdir() if p.suffix == ".dist-info")
                fields = email.message_from_bytes((info / "METADATA").read_bytes())
            wheels[name] = str(version), fields.get_all("Requires-Dist", [])
    return wheels


if __name__ == "__main__":
    for python in PYTHONS:
        if problems := unmet(requirements(tools=True), _download(python), python):
            sys.exit(f"On Windows with Python {python} the pins do not meet: {problems}")
        say(f"Passed: Windows wheels for Python {python}")
