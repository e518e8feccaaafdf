"""Making Wine 8 enough of a Windows 10 PC: Python, its wheels, and stand-ins for system DLLs."""

import platform
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from build_spec import environment, system
from build_spec.shell import ROOT, Word, require, say
from build_spec.windows.wine import session
from build_spec.windows.wine.session import Session

_PYTHON, _ICU = "3.11", "78"
_SECONDS = 900

_COMPILER, _OBJDUMP = "x86_64-w64-mingw32-gcc", "x86_64-w64-mingw32-objdump"
_FONTS = Path("/usr/share/fonts/truetype/liberation2")

# A file or program that the rig needs, and its Debian package.
_TOOLS = {
    "wine": "wine",
    "/usr/lib/wine/wine64": "wine64",
    "Xvfb": "xvfb",
    "git": "git",
    _COMPILER: "gcc-mingw-w64-x86-64-win32",
    str(_FONTS): "fonts-liberation2",
}


@dataclass(frozen=True)
class Rig:
    """`project` is a copy, because `.venv` and `dist` would clash with those of Linux."""

    wine: Session
    python: Path
    project: Path


def lacking() -> str | None:
    """What this machine lacks for the rig and cannot be given, if anything."""
    if sys.platform != "linux" or platform.machine() != "x86_64":
        return "Linux on x86-64"
    if not shutil.which("micromamba"):
        return "micromamba"
    if (missing := _missing_tools()) and not system.can_install():
        return f"Debian's packages {' '.join(missing.values())}"
    return None


@contextmanager
def set_up(folder: Path) -> Iterator[Rig]:
    """Build the rig in `folder`, or bring the one there up to date, and start it."""
    system.install(_missing_tools())
    python, project, wheels = folder / "python", folder / "project", folder / "wheels"
    ready = folder / "ready"
    if is_new := not ready.exists():
        say("Setting up Wine and a Windows Python. This takes a few minutes.")
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        _fetch_python(python)
        _fetch(folder / "icu", f"icu={_ICU}")  # Apart from Python, or it would be packaged.
    ready.unlink(missing_ok=True)
    _copy_project(project)
    _fetch_wheels(wheels)
    pip = {"CONFIG_FILE": "nul", "NO_INDEX": "1", "COMPILE": "0", "FIND_LINKS": wheels.as_uri()}
    pip["FIND_LINKS"] = pip["FIND_LINKS"].replace("file://", "file:///Z:")
    with session.started(folder / "prefix", {f"PIP_{key}": pip[key] for key in pip}) as wine:
        if is_new:
            _add_stand_ins(folder, folder / "prefix" / "drive_c" / "windows" / "system32")
            _configure(wine, folder / "prefix" / "drive_c" / "windows")
        prepare = "from build_spec.environment import prepare; prepare(tools=True)"
        wine.require(python / "python.exe", "-c", prepare, cwd=project, seconds=_SECONDS)
        ready.touch()
        yield Rig(wine, python / "python.exe", project)


def _missing_tools() -> dict[str, str]:
    return {
        tool: package
        for tool, package in _TOOLS.items()
        if not (Path(tool).exists() if Path(tool).is_absolute() else shutil.which(tool))
    }


def _step(purpose: str, *command: Word) -> str:
    return require(purpose, *command, seconds=_SECONDS)


def _fetch(target: Path, *packages: str) -> None:
    _step(
        f"fetch {packages[0]} for Windows",
        *("micromamba", "create", "-qy", "-r", target.with_name("mamba"), "-p", target),
        *("--platform", "win-64", "--override-channels", "-c", "conda-forge", *packages),
    )


def _fetch_python(folder: Path) -> None:
    _fetch(folder, f"python={_PYTHON}", "ucrt", "vc14_runtime")
    shutil.rmtree(folder / "lib", ignore_errors=True)  # Made for Linux; it clashes with Lib.
    shutil.copy(folder / "LICENSE_PYTHON.txt", folder / "LICENSE.txt")
    for pattern in ("ffi*.dll", "lib*.dll"):  # PyInstaller would miss them where they are.
        for library in (folder / "Library" / "bin").glob(pattern):
            shutil.copy(library, folder / "DLLs")


def _fetch_wheels(folder: Path) -> None:
    _step(
        "fetch the Windows wheels",
        *(environment.prepare(tools=False), "-m", "pip", "download", "--no-deps"),
        *("--platform", "win_amd64", "--python-version", _PYTHON, "--only-binary", ":all:"),
        *("--requirement", environment.CONSTRAINTS, "--dest", folder),
    )


def _copy_project(copy: Path) -> None:
    """The files that git does not ignore, as they are now. Only `.venv` is kept between runs."""
    for old in set(copy.glob("*")) - {copy / ".venv"}:
        if old.is_dir():
            shutil.rmtree(old)
        else:
            old.unlink()
    listing = ("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    for name in _step("list the project's files", *listing).split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    data = copy.with_name("shared")  # Some tests read data files beside the project, if any.
    data.unlink(missing_ok=True)
    if ROOT.with_name("shared").is_dir():
        data.symlink_to(ROOT.with_name("shared"))


def _add_stand_ins(folder: Path, system32: Path) -> None:
    """What Windows 10 has and Wine 8 lacks: a whole C runtime, ProcessPrng and ICU."""
    icu = [folder / "icu" / "Library" / "bin" / f"icu{part}{_ICU}.dll" for part in ("uc", "dt")]
    for library in (folder / "python" / "ucrtbase.dll", *icu):
        (system32 / library.name).unlink(missing_ok=True)
        shutil.copy(library, system32)

    def compile_dll(name: str, *words: Word) -> None:
        _step(f"compile {name}", _COMPILER, "-shared", "-s", "-o", system32 / name, *words)

    source = Path(__file__).with_name("bcryptprimitives.c")
    compile_dll("bcryptprimitives.dll", source, "-ladvapi32")
    # Windows' ICU has no version in its names, so this DLL only forwards each call.
    exports = _step("list ICU's functions", _OBJDUMP, "-p", icu[0])
    names = re.findall(rf"\] ((?:ucnv|UCNV)_\w+)_{_ICU}$", exports, re.MULTILINE)
    lines = "".join(f"{name} = {icu[0].stem}.{name}_{_ICU}\n" for name in names)
    (folder / "icuuc.def").write_text(f"EXPORTS\n{lines}", encoding="ascii")
    compile_dll("icuuc.dll", folder / "icuuc.def", "-nostdlib", "-Wl,-e,0")


def _configure(wine: Session, windows: Path) -> None:
    # Given a colour profile, Qt calls WcsCreateIccProfile, at which Wine aborts.
    for profile in windows.glob("system32/spool/drivers/color/*"):
        profile.unlink()
    for font in _FONTS.glob("LiberationSans-*.ttf"):
        shutil.copy(font, windows / "Fonts")
    wine.require("winecfg", "-v", "win10", cwd=windows)
    for key, name, value in (
        (r"Fonts\Replacements", "Tahoma", "Liberation Sans"),
        ("DllOverrides", "ucrtbase", "native,builtin"),
    ):
        entry = (rf"HKCU\Software\Wine\{key}", "/v", name, "/d", value)
        wine.require("reg", "add", *entry, "/f", cwd=windows)
