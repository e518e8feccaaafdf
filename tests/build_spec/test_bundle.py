"""The package holds what the program needs, and little else."""

import re

from build_spec.bundle import licenses, modules, trim
from build_spec.environment import CONSTRAINTS, project
from build_spec.shell import ROOT
from build_spec.windows.pins import unmet


def test_a_library_goes_only_if_nothing_kept_links_to_it():
    links = {
        "PySide6/QtGui.pyd": ["QT6GUI.dll"],
        "PySide6/Qt6Gui.dll": ["Qt6Core.dll", "kernel32.dll"],
        "PySide6/Qt6Core.dll": [],
        "PySide6/plugins/platforms/qwindows.dll": ["Qt6Gui.dll"],
        "numpy.libs/loaded-by-name.dll": [],
        "PySide6/plugins/platforminputcontexts/qtvirtualkeyboardplugin.dll": ["Qt6Quick.dll"],
        "PySide6/Qt6Quick.dll": ["Qt6Qml.dll", "Qt6Gui.dll"],
        "PySide6/Qt6Qml.dll": ["Qt6Core.dll"],
        "PySide6/opengl32sw.dll": [],
    }
    entries = [(place, place, "BINARY") for place in links]
    others = [
        ("Qt6Qml.dll", "PySide6/Qt6Qml.dll", "SYMLINK"),
        ("PySide6/translations/qt_de.qm", "qt_de.qm", "DATA"),
        ("resources/translations/th.qm", "th.qm", "DATA"),
    ]
    assert trim.trimmed(entries + others, links.get) == entries[:5] + others[2:]


def test_the_c_runtime_of_windows_stays_out_though_everything_links_to_it():
    links = {
        "python311.dll": ["api-ms-win-crt-math-l1-1-0.dll", "VCRUNTIME140.dll"],
        "VCRUNTIME140.dll": [],
        "api-ms-win-crt-math-l1-1-0.dll": ["ucrtbase.dll"],
        "ucrtbase.dll": [],
    }
    entries = [(place, place, "BINARY") for place in links]
    assert trim.trimmed(entries, links.get) == entries[:2]


def test_the_tools_stay_out_and_the_dependencies_of_dependencies_stay_in():
    excluded = set(modules.excluded())
    assert {"pytest", "openpyxl", "hypothesis"} <= excluded
    assert excluded.isdisjoint({"PySide6", "shiboken6", "dateutil", "python_calamine", "core"})


def test_every_resource_is_declared_for_the_wheel_and_the_package():
    folder = ROOT / "resources"
    patterns = project()["tool"]["setuptools"]["package-data"]["resources"]
    declared = {path for pattern in patterns for path in folder.glob(pattern)}
    not_data = ("", ".py", ".pyc", ".ico")
    assert {path for path in folder.rglob("*") if path.suffix not in not_data} == declared


def test_every_dependency_comes_with_its_licence(tmp_path):
    folder = tmp_path / "licenses"
    licenses.write(folder, [])
    notice = (folder / "NOTICE.txt").read_text(encoding="utf-8")
    for name, distribution in modules.runtime_distributions().items():
        assert distribution.version in notice
        assert name in ("pyside6-essentials", "shiboken6") or any((folder / name).glob("LICEN*"))
    for text in re.findall(r"[\w.-]+\.txt", notice):
        assert (folder / text).stat().st_size > 1000


def test_the_pins_are_exact_versions_and_nothing_else():
    for line in CONSTRAINTS.read_text(encoding="utf-8").splitlines():
        assert re.fullmatch(r"#.*|[a-z0-9-]+==[0-9.]+", line)


def test_a_dependency_that_only_windows_has_must_be_pinned():
    needs = ["zones; sys_platform == 'win32'", "mac; sys_platform == 'darwin'", "x; extra == 'all'"]
    wheels = {"tables": ("3.0", needs)}
    [problem] = unmet(["Tables>=3"], wheels, "3.11")
    assert problem.startswith("zones")
    wheels["zones"] = ("1.0", ["tables"])
    assert unmet(["Tables>=3"], wheels, "3.11") == []
    assert unmet(["Tables>=4"], wheels, "3.11") == ["Tables>=4 (pinned: 3.0)"]
