"""The packaged program, for Windows and Linux. Build it with `tasks.py package`.

A script named after `--` is packaged in place of the program, to compare their start-up.
"""

import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.config import CONF
from PyInstaller.depend.bindepend import get_imports

ROOT = Path(CONF["specpath"]).parent
sys.path.insert(0, str(ROOT))

from build_spec.bundle import licenses, modules, trim, version  # noqa: E402
from build_spec.environment import project  # noqa: E402

WINDOWS = sys.platform == "win32"
WORK = Path(CONF["workpath"])
other_script = sys.argv[1:]

analysis = Analysis(
    other_script or [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    hiddenimports=[] if other_script else modules.own(),
    excludes=modules.excluded(),
    datas=[
        (str(path), str(path.parent.relative_to(ROOT)))
        for pattern in project()["tool"]["setuptools"]["package-data"]["resources"]
        for path in (ROOT / "resources").glob(pattern)
    ],
)
files = trim.trimmed(
    analysis.binaries + analysis.datas, lambda source: [name for name, _ in get_imports(source)]
)
archive = PYZ(analysis.pure)


def executable(name, description, *, console):
    return EXE(
        archive,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        upx=False,
        icon=str(ROOT / "resources" / "icon.ico") if WINDOWS else None,
        version=str(version.write_resource(WORK, name, description)) if WINDOWS else None,
    )


executables = [executable("st-planner", "ST Planner", console=not WINDOWS)]
if WINDOWS:  # A program with no console cannot print, so the commands get a twin that has one.
    executables.append(executable("st-planner-cli", "ST Planner commands", console=True))

folder = COLLECT(
    *executables, trim.without_debug_symbols(files, WORK / "stripped"), name="st-planner", upx=False
)
licenses.write(
    Path(folder.name, "licenses"), [Path(source) for _, source, kind in files if kind == "BINARY"]
)
