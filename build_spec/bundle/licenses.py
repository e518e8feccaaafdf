"""The `licenses` folder beside the program: the notice, and the terms of all that is packaged."""

import platform
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Sequence
from importlib import metadata
from pathlib import Path

from build_spec.bundle import conda
from build_spec.bundle.modules import runtime_distributions
from build_spec.shell import ROOT, TaskError, say
from core import __version__

# Their wheels hold no open-source licence text, so the notice and the texts beside it stand in.
_QT = ("pyside6-essentials", "shiboken6")


def write(folder: Path, binaries: Sequence[Path]) -> None:
    """Fill `folder`. `binaries` are the sources of the packaged libraries."""
    shutil.copytree(ROOT / "build_spec" / "licenses", folder)
    distributions = runtime_distributions()
    distributions["pyinstaller"] = metadata.distribution("pyinstaller")  # For its launcher.
    components = [f"Python {platform.python_version()}"]
    _copy(_python_license(), folder / "python" / "LICENSE.txt")
    for name, distribution in sorted(distributions.items()):
        if name not in _QT:
            _copy_from_wheel(distribution, folder / name)
            components.append(f"{distribution.name} {distribution.version}")
    for part in conda.components(Path(sys.base_prefix), binaries):
        for terms in part.texts:
            _copy(terms, folder / part.name / terms.name)
        components.append(f"{part.name} {part.version} ({', '.join(part.libraries)})")
    for package in _debian_packages(binaries):
        _copy(Path("/usr/share/doc", package, "copyright"), folder / "system" / f"{package}.txt")
        components.append(f"{package} (in system)")
    if (folder / "system").is_dir():  # Debian's files refer to these texts.
        shutil.copytree("/usr/share/common-licenses", folder / "system" / "common-licenses")

    notice = folder / "NOTICE.txt"
    text = notice.read_text(encoding="utf-8").format(
        version=__version__,
        qt_version=distributions[_QT[0]].version,
        components="\n".join(f"    {component}" for component in components),
    )
    notice.write_text(text, encoding="utf-8")


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)


def _python_license() -> Path:
    for folder in (sys.base_prefix, sysconfig.get_path("stdlib")):
        if (path := Path(folder, "LICENSE.txt")).is_file():
            return path
    raise TaskError("This Python has no LICENSE.txt. Build with one from python.org.")


def _copy_from_wheel(distribution: metadata.Distribution, folder: Path) -> None:
    for file in distribution.files or []:
        top, *inside = file.parts
        if top.endswith(".dist-info") and inside[0].lower().startswith(("licen", "copy", "sbom")):
            _copy(Path(file.locate()), folder.joinpath(*inside[inside[0] == "licenses" :]))
    if not folder.is_dir():
        raise TaskError(f"{distribution.name} comes with no licence text, so it cannot be shipped.")


def _debian_packages(binaries: Iterable[Path]) -> list[str]:
    """The packages of the libraries that were taken from a Linux system."""
    taken = [path for path in binaries if path.as_posix().startswith(("/lib", "/usr/lib"))]
    if not taken:
        return []
    if not shutil.which("dpkg-query"):
        say(f"Add the licences of these by hand: {', '.join(path.name for path in taken)}")
        return []
    # The package database may know a file under /lib or under /usr/lib.
    patterns = [f"*/{path.parent.name}/{path.name}" for path in taken]
    found = subprocess.run(
        ["dpkg-query", "--search", *patterns], stdout=subprocess.PIPE, encoding="utf-8"
    )
    packages = {line.partition(":")[0] for line in found.stdout.splitlines()}
    return sorted(name for name in packages if Path("/usr/share/doc", name, "copyright").is_file())
