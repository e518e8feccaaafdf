"""What a Windows package must hold, and what it must not."""

import re
from collections.abc import Iterable
from pathlib import Path

from build_spec.shell import TaskError

# A Python from python.org has these terms in its own licence file. One from conda-forge does not.
CONDA_NOTICES = ("libffi", "bzip2", "vc14_runtime")

# Parts of Windows 10, for which the Wine rig has stand-ins. A packaged copy would be loaded first.
_STAND_IN = re.compile(r"(icu(uc|in|dt)?\d*|bcryptprimitives|ucrtbase|api-ms-win-.*)\.dll")
_MADE_BY_WINE = re.compile(rb"Wine (builtin|placeholder) DLL")
_HEADER_BYTES = 128


def check(folder: Path, notices: Iterable[str]) -> None:
    """`notices` are components that must be named in the notice and have a licence text."""
    problems = [
        f"holds {path.relative_to(folder)}, which belongs to Windows or Wine"
        for path in sorted(folder.rglob("*"))
        if path.is_file() and _belongs_to_the_system(path)
    ]
    listed = (folder / "licenses" / "NOTICE.txt").read_text(encoding="utf-8")
    problems += [
        f"has no notice for {name}"
        for name in notices
        if name not in listed or not any((folder / "licenses" / name).glob("*"))
    ]
    if problems:
        raise TaskError("\n".join(f"The package {problem}." for problem in problems))


def _belongs_to_the_system(path: Path) -> bool:
    with path.open("rb") as file:
        header = file.read(_HEADER_BYTES)
    return bool(_STAND_IN.fullmatch(path.name.lower()) or _MADE_BY_WINE.search(header))
