"""Wherever the output goes, and whatever the disk does, a command ends in a plain line."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from main import main
from tests import samples
from tests.conftest import ROOT

SOLVE = ["solve", "--demand", "3"]
COMMANDS = pytest.mark.parametrize("words", [SOLVE, [*SOLVE, "--json"], ["plan", "--help"]])
BUFFERING = pytest.mark.parametrize("unbuffered", ["", "1"], ids=["buffered", "unbuffered"])
has_full_device = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")

# Python gives a pipe the system's code page: 1252 on most PCs, and ASCII in the C locale.
NARROW = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONIOENCODING": ""}


def run(words, variables, out=subprocess.PIPE, notes=subprocess.PIPE):
    command = [sys.executable, ROOT / "main.py", *words]
    return subprocess.run(command, env=os.environ | variables, stdout=out, stderr=notes)


def last_line(done):
    assert b"Traceback" not in done.stderr
    assert b"Exception" not in done.stderr
    return done.stderr.decode().splitlines()[-1]


@pytest.mark.parametrize(("chosen", "encoding"), [("", "utf-8"), ("cp874", "cp874")])
def test_redirected_output_is_utf8_unless_the_user_chose(tmp_path, chosen, encoding):
    demand = samples.demand_file(tmp_path / "demand.csv", {"ข้าว": samples.sales(1)})
    done = run(["plan", demand], NARROW | {"PYTHONIOENCODING": chosen})
    assert "ข้าว".encode(encoding) in done.stdout


@has_full_device
@COMMANDS
@BUFFERING
def test_a_full_disk(words, unbuffered):
    with Path("/dev/full").open("wb") as full:
        done = run(words, {"PYTHONUNBUFFERED": unbuffered}, full)
    assert done.returncode == 2
    assert last_line(done).startswith("Error: cannot write the output: the disk is full.")


@has_full_device
def test_notes_that_cannot_be_written_do_not_cost_the_result():
    with Path("/dev/full").open("wb") as full:
        done = run([*SOLVE, "--json"], {"PYTHONUNBUFFERED": ""}, notes=full)
    assert done.returncode == 0
    assert b"order_up_to" in done.stdout


@COMMANDS
@BUFFERING
def test_a_closed_pipe(words, unbuffered):
    reader, writer = os.pipe()
    os.close(reader)
    done = run(words, {"PYTHONUNBUFFERED": unbuffered}, writer)
    os.close(writer)
    assert done.returncode == 0
    assert "has closed the pipe" in last_line(done)


def test_a_program_without_a_console_has_no_streams(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main(SOLVE) == 0


@pytest.mark.parametrize("code", [errno.EACCES, errno.EIO], ids=["unreadable", "dropped"])
@pytest.mark.parametrize(
    "line",
    [
        *(f"{name} share/sales.csv" for name in ("inspect", "plan", "compare", "replay")),
        "plan share/shop.stplan",
        "plan demand.csv --out share/plan.xlsx",
        "update shop.stplan share/sales.csv",
    ],
)
def test_a_folder_out_of_reach(tmp_path, monkeypatch, capsys, line, code):
    def failing(method):
        def attempt(path, *words, **options):
            if "share" in path.parts[-2:]:
                raise OSError(code, os.strerror(code), str(path))
            return method(path, *words, **options)

        return attempt

    monkeypatch.chdir(tmp_path)
    samples.demand_file(tmp_path / "demand.csv", {"rice": samples.sales(1)})
    assert main(["plan", "demand.csv", "--save-project", "shop.stplan"]) == 0
    capsys.readouterr()
    for name in ("open", "stat"):
        monkeypatch.setattr(Path, name, failing(getattr(Path, name)))
    assert main(line.split()) == 2
    (said,) = capsys.readouterr().err.splitlines()
    assert said.startswith("Error: ")
    assert "share" + os.sep in said
