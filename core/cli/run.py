"""Run one command. A problem with the input exits 2, naming the option that settles it."""

import gc
import io
import json
from argparse import Namespace
from collections.abc import Sequence
from contextlib import redirect_stdout

from core import streams
from core.cli.answer import Answer
from core.cli.console import ProgressLine, say, tables_as_text
from core.cli.parser import build_parser, flag
from core.errors import InputError, Question
from core.progress import Progress

_BAD_INPUT, _INTERRUPTED = 2, 130
_OBJECTS_PER_COLLECTION = 200_000  # a plan makes many objects and little garbage


def run(argv: Sequence[str]) -> int:
    """The exit status."""
    streams.accept_any_letter()
    help_text = io.StringIO()  # argparse would hide a failure to print it
    try:
        with redirect_stdout(help_text):
            words = build_parser().parse_args(argv)
    except SystemExit as stop:
        return streams.write_result(help_text.getvalue()) or int(stop.code or 0)
    progress, thresholds = ProgressLine(), gc.get_threshold()
    try:
        try:
            gc.set_threshold(_OBJECTS_PER_COLLECTION)
            answer = _answer(words, progress)
        finally:
            progress.clear()
            gc.set_threshold(*thresholds)
        say(answer.notes)
        if words.json:
            return streams.write_result(json.dumps(answer.json(), allow_nan=False) + "\n")
        return streams.write_result(tables_as_text(answer.tables()) + "\n")
    except InputError as error:
        say(_explained(error))
        return _BAD_INPUT
    except MemoryError:
        say(["Error: there is not enough memory. Close other programs, or plan fewer items."])
        return _BAD_INPUT
    except KeyboardInterrupt:
        say(["Stopped."])
        return _INTERRUPTED
    except OSError as error:
        say([_out_of_reach(error)])
        return _BAD_INPUT


def _answer(words: Namespace, progress: Progress) -> Answer:
    """Each command loads only what it needs."""
    if words.command in ("solve", "simulate"):
        from core.cli.one_item import run_simulate, run_solve

        return (run_solve if words.command == "solve" else run_simulate)(words, progress)
    if words.command == "inspect":
        from core.cli.inspecting import run_inspect

        return run_inspect(words, progress)
    if words.command == "plan":
        from core.cli.planning import run_plan

        return run_plan(words, progress)
    if words.command == "update":
        from core.cli.updating import run_update

        return run_update(words, progress)
    from core.cli.evaluating import run_compare, run_replay_command

    return (run_compare if words.command == "compare" else run_replay_command)(words, progress)


def _out_of_reach(error: OSError) -> str:
    """A share can drop, or a folder be closed to the user, at any step of any command."""
    return (
        f"Error: cannot use {error.filename or 'a file'}: {error.strerror or error}. "
        "Check that its drive or share is connected, and that you may open its folder."
    )


def _explained(error: InputError) -> list[str]:
    if error.option is None:
        return [f"Error: {error}"]
    option = flag(error.option)
    if isinstance(error, Question) and error.choices:
        answers = (
            f'  {option} "{value}"   {label}' if " " in value else f"  {option} {value}   {label}"
            for value, label in error.choices
        )
        return [f"Question: {error}", "Answer with one of:", *answers]
    return [f"Error: {error} (option {option})"]
