"""Run, test, check and package ST Planner: python build_spec/tasks.py TASK [WORDS]

Needs only Python 3.11 or newer. Each task first sets up what it needs.
"""

import os
import sys
from collections.abc import Callable
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036 (this file is what an older Python meets first)
    sys.exit(f"ST Planner needs Python 3.11 or newer. This is {sys.version.split()[0]}.")
if not __package__:
    sys.path[0] = str(Path(__file__).resolve().parent.parent)

from build_spec import environment, package, system, trials
from build_spec.shell import ROOT, TaskError, call, say
from build_spec.windows import checks, installer, installer_trial
from build_spec.windows.wine import task as wine

WITHOUT_DISPLAY = ["plan", "--example", "--out", "example-plan.xlsx"]


def run(words: list[str]) -> int:
    """Open the window, or pass the words to main.py."""
    if not words and not system.has_display():
        say("There is no display, so the window cannot open. Planning the example instead:")
        say(f"    python main.py {' '.join(WITHOUT_DISPLAY)}")
        words = WITHOUT_DISPLAY
    if not words or words[0] == "selftest" or Path(words[0]).is_file():
        system.provide_qt(on_screen=system.has_display())
    return call(environment.prepare(tools=False), ROOT / "main.py", *words, cwd=Path.cwd())


def test(words: list[str]) -> int:
    """Run the tests. The words go to pytest."""
    system.provide_qt(on_screen=False)
    if sys.platform == "win32":  # Off screen, Qt finds no font there by itself.
        os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["SYSTEMROOT"], "Fonts")))
    return call(environment.prepare(tools=True), "-m", "pytest", *words)


def lint() -> None:
    """Check style, format, types (as Linux and as Windows) and the import layers."""
    python = environment.prepare(tools=True)
    commands = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["mypy", "--platform", "linux"],
        ["mypy", "--platform", "win32", "--cache-dir", ".mypy_cache/win32"],
        ["lint-imports", "--no-logo"],
    ]
    failed = []
    for name, *options in commands:
        line = " ".join([name, *options])
        say(f"> {line}")
        if call(python.with_stem(name), *options, env={"PYTHONUTF8": "1"}):
            failed.append(line)
    if failed:
        raise TaskError(f"Failed: {'; '.join(failed)}")


TAKING_WORDS: dict[str, Callable[[list[str]], int]] = {"run": run, "test": test, "wine": wine.run}
PLAIN: dict[str, Callable[[], None]] = {
    "lint": lint,
    "package": package.build,
    "installer": installer.build,
    "check-package": trials.try_package,
    "check-install": trials.try_installs,
    "check-installer": installer_trial.try_installer,
    "check-windows": checks.check_all,
}


def main(argv: list[str]) -> int:
    name, *words = argv or [""]
    try:
        if name in TAKING_WORDS:
            return TAKING_WORDS[name](words)
        if name in PLAIN and not words:
            PLAIN[name]()
            return 0
    except TaskError as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        return 130
    say(__doc__)
    for known, task in (TAKING_WORDS | PLAIN).items():
        say(f"  {known:<17}{task.__doc__}")
    return 0 if name in ("-h", "--help") else 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
