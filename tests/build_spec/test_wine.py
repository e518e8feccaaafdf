"""The Wine rig may be skipped or set up twice, but a fault of the product always fails."""

import json
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest

from build_spec import tasks
from build_spec.bundle import conda
from build_spec.shell import TaskError
from build_spec.windows import contents
from build_spec.windows.wine import rig


@pytest.fixture
def machine(monkeypatch):
    """Holds what was tried. A step fails once for each time that it is in `failing`."""
    machine = SimpleNamespace(tried=[], failing=[])

    def step(name):
        machine.tried.append(name)
        if name in machine.failing:
            machine.failing.remove(name)
            raise TaskError(f"{name} failed")

    @contextmanager
    def set_up(folder):
        step("set-up")
        wine = SimpleNamespace(require=lambda python, script, name, *words, **_: step(name))
        yield rig.Rig(wine, folder / "python.exe", folder)

    monkeypatch.delenv("ST_PLANNER_WINE", raising=False)
    monkeypatch.setattr(rig, "lacking", lambda: None)
    monkeypatch.setattr(rig, "set_up", set_up)
    monkeypatch.setattr(contents, "check", lambda folder, notices: step("contents"))
    return machine


@pytest.fixture
def packaged(tmp_path):
    (tmp_path / "licenses" / "libffi").mkdir(parents=True)
    (tmp_path / "licenses" / "libffi" / "LICENSE").touch()
    (tmp_path / "licenses" / "NOTICE.txt").write_bytes(b"libffi 3.7")
    (tmp_path / "VCRUNTIME140.dll").write_bytes(b"MZ")
    return tmp_path


@pytest.mark.parametrize(
    ("failing", "status", "tried"),
    [
        ("", 0, "set-up package contents check-package"),
        ("set-up", 0, "set-up set-up package contents check-package"),
        ("set-up set-up", 1, "set-up set-up"),
        ("package", 1, "set-up package"),
        ("contents", 1, "set-up package contents"),
        ("check-package", 1, "set-up package contents check-package"),
    ],
)
def test_only_the_set_up_is_tried_again(machine, failing, status, tried):
    machine.failing += failing.split()
    assert tasks.main(["wine"]) == status
    assert machine.tried == tried.split()


def test_without_its_tools_the_task_says_that_it_skipped(monkeypatch, capsys):
    monkeypatch.setattr("shutil.which", lambda name: None)
    assert tasks.main(["wine"]) == 0
    assert "Skipped: nothing ran under Wine" in capsys.readouterr().err


@pytest.mark.parametrize(
    "name", ["icuuc.dll", "icuuc78.dll", "icudt78.dll", "bcryptprimitives.dll", "UCRTBASE.DLL"]
)
def test_a_stand_in_is_found(packaged, name):
    (packaged / name).touch()
    with pytest.raises(TaskError, match=name):
        contents.check(packaged, [])


def test_a_library_of_wine_is_found_under_any_name(packaged):
    (packaged / "other.dll").write_bytes(b"MZ".ljust(64) + b"Wine builtin DLL")
    with pytest.raises(TaskError, match=r"other\.dll"):
        contents.check(packaged, [])


def test_a_missing_notice_is_found(packaged):
    contents.check(packaged, ["libffi"])
    with pytest.raises(TaskError, match="no notice for bzip2"):
        contents.check(packaged, ["libffi", "bzip2"])


def test_a_packaged_library_of_conda_brings_its_terms(tmp_path):
    (tmp_path / "conda-meta").mkdir()
    for name, library in (("libffi", "ffi-8.dll"), ("tk", "tk86t.dll")):
        record = {"name": name, "version": "1", "files": [f"Library/bin/{library}"]}
        record["extracted_package_dir"] = str(tmp_path / name)
        (tmp_path / "conda-meta" / f"{name}.json").write_bytes(json.dumps(record).encode())
    binaries = [Path("DLLs", "FFI-8.dll")]
    with pytest.raises(TaskError, match="libffi has no licence text"):
        conda.components(tmp_path, binaries)
    text = tmp_path / "libffi" / "info" / "licenses" / "LICENSE"
    text.parent.mkdir(parents=True)
    text.touch()
    assert conda.components(tmp_path, binaries) == [("libffi", "1", ["ffi-8.dll"], [text])]
