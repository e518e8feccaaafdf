"""One Wine installation on a display of its own, and the programs that run in it."""

import io
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from build_spec.shell import TaskError, Word

_PATIENCE_SECONDS = 300
_NOTEPAD_TRIES, _NOTEPAD_SECONDS = 4, 15

# Meant for this system's programs. Without Python's, pipes keep the code page, as on a PC.
_NOT_PASSED_ON = ("PYTHON", "PIP_", "QT_", "WINE", "VIRTUAL_ENV", "CONDA", "WAYLAND")


@dataclass(frozen=True)
class Session:
    environment: dict[str, str]

    def require(self, *command: Word, cwd: Path, seconds: int = _PATIENCE_SECONDS) -> None:
        """Run a Windows program that must work, showing its output."""
        line = " ".join(map(str, command))
        # With Microsoft's C runtime, Python starts only if its three streams are pipes.
        program = subprocess.Popen(
            ("wine", *command),
            cwd=cwd,
            env=self.environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        assert program.stdin
        program.stdin.close()
        relay = threading.Thread(target=_relay, args=[program.stdout], daemon=True)
        relay.start()
        try:
            code = program.wait(seconds)
        except subprocess.TimeoutExpired as error:
            program.kill()
            raise TaskError(f"No answer in {seconds} seconds under Wine from: {line}") from error
        finally:
            relay.join(10)  # Something that the program left running may hold the pipe open.
        if code:
            raise TaskError(f"Exit code {code} under Wine from: {line}")


@contextmanager
def started(prefix: Path, variables: dict[str, str]) -> Iterator[Session]:
    """Start Wine in `prefix`, making it if need be. Afterwards nothing runs in it."""
    prefix.mkdir(parents=True, exist_ok=True)
    with _display() as display:
        environment = {
            **{name: text for name, text in os.environ.items() if _is_passed_on(name)},
            **variables,
            "DISPLAY": display,
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
        }
        log = prefix.with_name("wine.log")
        try:
            _detached(environment, log, "wineserver", "-p")
            _detached(environment, log, "wine", "wineboot")
            _keep_desktop_up(environment)
            yield Session(environment)
        finally:
            for option in ("-k", "-w"):  # End the programs of this prefix alone, then wait.
                with suppress(TaskError):
                    _detached(environment, log, "wineserver", option)


def _keep_desktop_up(environment: dict[str, str]) -> None:
    """Started by a task, Wine's desktop would hold that task's pipe for ever.

    Notepad keeps it up, but can end at once if it meets a desktop that is just closing.
    """
    quiet = subprocess.DEVNULL
    for _ in range(_NOTEPAD_TRIES):
        command = ("wine", "start", "/min", "/wait", "notepad")
        notepad = subprocess.Popen(
            command, env=environment, stdin=quiet, stdout=quiet, stderr=quiet
        )
        try:
            notepad.wait(_NOTEPAD_SECONDS)
        except subprocess.TimeoutExpired:
            return
    raise TaskError("Notepad does not stay open under Wine.")


def _is_passed_on(variable: str) -> bool:
    return not variable.startswith(_NOT_PASSED_ON)


@contextmanager
def _display() -> Iterator[str]:
    """Xvfb picks a free number, and prints it once it is ready."""
    options = ("-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset")
    with subprocess.Popen(
        ("Xvfb", *options), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as server:
        watchdog = threading.Timer(_PATIENCE_SECONDS, server.kill)
        watchdog.start()
        try:
            assert server.stdout
            number = server.stdout.readline().decode().strip()
            watchdog.cancel()
            if not number:
                raise TaskError("Xvfb did not start.")
            yield f":{number}"
        finally:
            watchdog.cancel()
            server.terminate()


def _detached(environment: dict[str, str], log: Path, *command: str) -> None:
    """Run a command whose children live on, and so must be given no pipe."""
    with log.open("wb") as file:
        try:
            subprocess.run(
                command,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=file,
                stderr=file,
                timeout=_PATIENCE_SECONDS,
                check=True,
            )
        except subprocess.SubprocessError as error:
            said = log.read_text(encoding="utf-8", errors="replace")
            raise TaskError(f"{said}\n{error}") from error


def _relay(output: io.BufferedReader) -> None:
    with output:
        while chunk := os.read(output.fileno(), io.DEFAULT_BUFFER_SIZE):
            sys.stdout.buffer.write(chunk)
            sys.stdout.buffer.flush()
