"""Running other programs from the project's root, and stopping when one fails."""

import os
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

Word = str | Path


class TaskError(Exception):
    """A task cannot go on. The message says why, and what to do."""


def say(text: str) -> None:
    """Tell the user, on standard error, so that a command's own output can be piped."""
    print(text, file=sys.stderr, flush=True)


def call(*command: Word, cwd: Path = ROOT, env: Mapping[str, str] | None = None) -> int:
    """Run a command with `env` added to the environment. Returns its exit code."""
    return subprocess.call(command, cwd=cwd, env={**os.environ, **(env or {})})


def require(
    purpose: str,
    *command: Word,
    cwd: Path = ROOT,
    env: Mapping[str, str] | None = None,
    seconds: float | None = None,
) -> str:
    """Run a step that must work, showing its output only if it does not. Returns the output."""
    try:
        done = subprocess.run(
            command,
            cwd=cwd,
            env={**os.environ, **(env or {})},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
            timeout=seconds,
        )
    except subprocess.TimeoutExpired as error:
        raise TaskError(f"Could not {purpose} in {seconds} seconds.") from error
    if done.returncode:
        raise TaskError(f"{done.stdout}\nCould not {purpose} (exit code {done.returncode}).")
    return done.stdout


def succeeds(*command: Word) -> bool:
    """Whether a command exists and exits with 0."""
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False
