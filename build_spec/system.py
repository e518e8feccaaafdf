"""What a Linux machine must have beside Python: found out, then installed or asked for."""

import ctypes
import os
import shutil
import sys
from pathlib import Path

from build_spec.shell import TaskError, require, say

# Libraries that Qt loads from the system, and the Debian or Ubuntu package of each.
_QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libzstd.so.1": "libzstd1",
}
_X11_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")


def has_display() -> bool:
    """Whether a window can open. A platform chosen through Qt's own variable counts."""
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(os.environ.get(name) for name in names)


def provide_qt(*, on_screen: bool) -> None:
    """See to Qt's libraries and a font. Drawing off screen needs fewer than a real window."""
    if sys.platform == "linux":
        wanted = _QT_LIBRARIES | (_X11_LIBRARIES if on_screen else {})
        missing = {name: package for name, package in wanted.items() if not _loads(name)}
        if not _has_font():
            missing["a font"] = "fonts-dejavu-core"
        install(missing)


def provide_programs(packages: dict[str, str]) -> None:
    """See to the programs named by the keys, each from the Debian package that is its value."""
    if sys.platform == "linux":
        install({name: package for name, package in packages.items() if not shutil.which(name)})


def can_install() -> bool:
    """Whether `install` would fetch what is missing, and not merely ask for it."""
    return bool(shutil.which("apt-get")) and _is_root()


def install(missing: dict[str, str]) -> None:
    """Install Debian packages as root, or stop with the line that does it.

    `missing` maps each thing that the machine lacks to the package that holds it.
    """
    if not missing:
        return
    lacks = f"This machine lacks {', '.join(missing)}."
    packages = list(missing.values())
    if not shutil.which("apt-get"):
        raise TaskError(f"{lacks} {_advice_without_apt(missing)}")
    if not _is_root():
        line = f"sudo apt-get update && sudo apt-get install -y {' '.join(packages)}"
        raise TaskError(f"{lacks} Run this line, then try again:\n\n    {line}\n")
    say(f"Installing {' '.join(packages)}")
    apt = ("apt-get", "-y", "-o", "DPkg::Lock::Timeout=300")
    try:
        require("refresh the list of system packages", *apt, "update")
    except TaskError as error:  # One dead source fails the update, yet the others may serve.
        say(str(error))
    words = (*apt, "install", "--no-install-recommends", *packages)
    require("install system packages", *words, env={"DEBIAN_FRONTEND": "noninteractive"})


def _advice_without_apt(missing: dict[str, str]) -> str:
    manager = next((name for name in ("dnf", "zypper") if shutil.which(name)), None)
    if manager and all(".so." in name for name in missing):
        libraries = " ".join(f"'{name}()(64bit)'" for name in missing)
        return f"Run this line, then try again:\n\n    sudo {manager} install -y {libraries}\n"
    names = " ".join(missing.values())
    return f"Install your system's packages for them (Debian's are: {names}), then try again."


def _is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_font() -> bool:
    return any(any(Path(folder).expanduser().rglob("*.[ot]t[fc]")) for folder in _FONT_FOLDERS)
