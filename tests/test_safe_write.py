"""Whatever goes wrong in a save, the old file stays whole and the message says what to do."""

import errno
import io
import os
import stat
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from xlsxwriter.exceptions import FileCreateError

from core.errors import Cancelled, InputError
from core.safe_write import replacing
from tests.conftest import ROOT

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX files")

OLD = b"last week's plan"

PAUSED_WRITER = """
import sys
from pathlib import Path
from core.safe_write import replacing

with replacing(Path(sys.argv[1])) as stream:
    stream.write(b"half")
    stream.flush()
    print("writing", flush=True)
    sys.stdin.read()
    stream.write(b" and the rest")
"""

WRITER_ON_FULL_DISK = """
import resource, sys
from pathlib import Path
from core.errors import InputError
from core.safe_write import replacing

resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
try:
    with replacing(Path(sys.argv[1])) as stream:
        stream.write(bytes(int(sys.argv[2])))
except InputError as error:
    print(error.option, error)
"""


@pytest.fixture
def target(tmp_path):
    path = tmp_path / "plan.xlsx"
    path.write_bytes(OLD)
    return path


def save(path, data=b"new", inputs=()):
    with replacing(path, inputs) as stream:
        stream.write(data)


def refusal(path, inputs=()):
    with pytest.raises(InputError) as caught:
        save(path, inputs=inputs)
    assert caught.value.option == "out"
    assert str(path) in str(caught.value)
    return str(caught.value)


def assert_alone(path, data):
    assert path.read_bytes() == data
    assert list(path.parent.iterdir()) == [path]


@contextmanager
def paused_writer(path):
    """Another process, in the middle of saving `path` until its standard input closes."""
    command = [sys.executable, "-c", PAUSED_WRITER, path]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as run:
        assert run.stdout.readline().strip() == b"writing"
        yield run


@contextmanager
def without_root():
    """Root may write anywhere, so it acts as an ordinary user for a while."""
    user = os.geteuid()
    os.seteuid(user or 65534)
    try:
        yield
    finally:
        os.seteuid(user)


def test_the_old_file_stays_until_the_new_one_is_whole(target):
    with replacing(target) as stream:
        stream.write(b"new\n")
        stream.flush()
        assert target.read_bytes() == OLD
    assert_alone(target, b"new\n")


@pytest.mark.parametrize("name", ["แผน [1].xlsx", pytest.param("n" * 255, marks=posix_only)])
def test_a_new_file_may_have_any_name(tmp_path, name):
    save(tmp_path / name)
    assert_alone(tmp_path / name, b"new")


def test_the_caller_may_close_the_stream(target):
    with replacing(target) as stream, io.TextIOWrapper(stream, encoding="utf-8") as text:
        text.write("new")
    assert_alone(target, b"new")


@pytest.mark.parametrize(
    "error",
    [
        Cancelled(),
        KeyboardInterrupt(),
        InputError("Too many rows."),
        FileNotFoundError(errno.ENOENT, "No such file", "another.csv"),
    ],
)
def test_other_errors_pass_through_and_change_nothing(target, error):
    with pytest.raises(type(error)) as caught, replacing(target) as stream:
        stream.write(b"half")
        raise error
    assert caught.value is error
    assert_alone(target, OLD)


def test_a_kill_spares_the_old_file_and_the_next_save_tidies_up(target):
    with paused_writer(target) as writer:
        writer.kill()
    assert target.read_bytes() == OLD
    assert len(list(target.parent.iterdir())) == 2
    save(target)
    assert_alone(target, b"new")


def test_tidying_spares_a_save_in_progress(target):
    with paused_writer(target) as writer:
        save(target)
    assert writer.returncode == 0
    assert_alone(target, b"half and the rest")


@posix_only
@pytest.mark.parametrize("size", [2_000, 1_000_000], ids=["at the flush", "in the write"])
def test_a_full_disk(target, size):
    command = [sys.executable, "-B", "-c", WRITER_ON_FULL_DISK, target, str(size)]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    assert said.startswith(b"out ")
    assert b"disk is full. Free some space" in said
    assert_alone(target, OLD)


def test_an_error_wrapped_by_a_library_is_explained(target):
    with pytest.raises(InputError, match="disk is full"), replacing(target):
        raise FileCreateError(OSError(errno.ENOSPC, "No space left on device"))
    assert_alone(target, OLD)


def test_a_read_only_file(target):
    target.chmod(stat.S_IREAD)
    assert "file is read-only" in refusal(target)
    assert_alone(target, OLD)


@posix_only
def test_a_read_only_folder():
    with tempfile.TemporaryDirectory() as folder:  # Other users cannot reach into tmp_path.
        path = Path(folder, "plan.xlsx")
        path.write_bytes(OLD)
        path.chmod(0o666)
        path.parent.chmod(0o555)
        with without_root():
            assert "read-only for you. Choose another folder" in refusal(path)
        assert_alone(path, OLD)


def test_a_missing_folder(target):
    assert "does not exist" in refusal(target.parent / "missing" / "plan.xlsx")
    assert "does not exist" in refusal(target / "plan.xlsx")
    assert_alone(target, OLD)


def test_a_folder_as_the_target(tmp_path):
    assert "is a folder" in refusal(tmp_path)


@posix_only
def test_a_special_file_is_never_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    assert "not an ordinary file" in refusal(tmp_path / "pipe")


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks an open file")
def test_a_file_held_open(target):
    with target.open("rb"):
        assert "open in Excel" in refusal(target)
    assert_alone(target, OLD)


def refuse_swaps(monkeypatch, times):
    """Answer as Windows does while another program has the target open."""
    replace = Path.replace
    refusals = [PermissionError(errno.EACCES, "Access is denied")] * times

    def locked(source, destination):
        if refusals:
            raise refusals.pop()
        return replace(source, destination)

    monkeypatch.setattr(Path, "replace", locked)
    monkeypatch.setattr("time.sleep", lambda seconds: None)


def test_a_file_locked_by_excel(target, monkeypatch):
    refuse_swaps(monkeypatch, times=100)
    assert "open in Excel" in refusal(target)
    assert_alone(target, OLD)


def test_a_passing_lock_is_waited_out(target, monkeypatch):
    refuse_swaps(monkeypatch, times=2)
    save(target)
    assert_alone(target, b"new")


def test_a_scanner_that_holds_the_old_file_is_waited_out(target, monkeypatch):
    """Such a program lets nobody open the file for writing."""
    opened, pauses = Path.open, []

    def held(path, mode="r", *words, **options):
        if path.name == target.name and mode == "r+b" and sum(pauses) < 1:
            raise PermissionError(errno.EACCES, "The file is being used by another process")
        return opened(path, mode, *words, **options)

    monkeypatch.setattr(Path, "open", held)
    monkeypatch.setattr("time.sleep", pauses.append)
    save(target)
    assert_alone(target, b"new")


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks an open file")
def test_a_real_lock_is_waited_out(target, monkeypatch):
    import _winapi

    unshared = 0
    held = [
        _winapi.CreateFile(
            str(target), _winapi.GENERIC_READ, unshared, 0, _winapi.OPEN_EXISTING, 0, 0
        )
    ]
    monkeypatch.setattr("time.sleep", lambda seconds: held and _winapi.CloseHandle(held.pop()))
    save(target)
    assert_alone(target, b"new")


def test_an_input_is_refused_by_any_spelling(target, monkeypatch):
    monkeypatch.chdir(target.parent)
    for spelling in (target, Path(target.name), Path("..", target.parent.name, target.name)):
        assert "input files" in refusal(spelling, inputs=[Path("gone.csv"), target])
    assert_alone(target, OLD)


@pytest.mark.parametrize("link", ["hardlink_to", pytest.param("symlink_to", marks=posix_only)])
def test_an_input_is_refused_through_a_link(target, link):
    alias = target.with_name("alias.xlsx")
    getattr(alias, link)(target)
    assert "input files" in refusal(alias, inputs=[target])
    assert "input files" in refusal(target, inputs=[alias])
    assert target.read_bytes() == OLD


@posix_only
def test_a_link_and_the_permissions_survive(target):
    target.chmod(0o640)
    alias = target.with_name("alias.xlsx")
    alias.symlink_to(target)
    save(alias)
    assert alias.is_symlink()
    assert target.read_bytes() == b"new"
    assert stat.S_IMODE(target.stat().st_mode) == 0o640
