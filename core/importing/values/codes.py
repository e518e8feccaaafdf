"""Item codes as other programs mangle them."""

import re
from collections.abc import Iterable

from core.importing.choices import Choices
from core.importing.spelling.folding import fold
from core.wording import count_of, listing

_ROUNDED = re.compile(r"\d[.,]\d{1,5}E\+\d\d")


def loose_code(code: str) -> str:
    """Without what a spreadsheet may lose or add: case, leading zeros and a final .0."""
    plain = code.casefold().removesuffix(".0")
    return plain.lstrip("0") if plain.isdecimal() else plain


def supplier_key(name: str) -> str:
    """The same for 'Acme Ltd.' and 'ACME LTD'."""
    return re.sub(r"[\s.,]", "", fold(name))


def as_known(codes: Iterable[str], known: Iterable[str], choices: Choices) -> dict[str, str]:
    """Each code as the history spells it, where only one of `known` can be meant."""
    spelling = {code: code for code in codes}
    exact = set(known)
    alike: dict[str, list[str]] = {}
    for code in exact:
        alike.setdefault(loose_code(code), []).append(code)
    for code in spelling.keys() - exact:
        found = alike.get(loose_code(code), [])
        if len(found) == 1 and found[0] not in spelling:
            spelling[code] = found[0]
    if changed := [f"{code} as {meant}" for code, meant in spelling.items() if code != meant]:
        choices.note(
            f"{count_of(len(changed), 'code')} matched the history only without regard to case or "
            f"leading zeros: {listing(changed, 3)}."
        )
    return spelling


def note_strangers(codes: Iterable[str], known: Iterable[str], what: str, choices: Choices) -> None:
    exact = set(known)
    if exact and (strangers := [code for code in codes if code not in exact]):
        choices.note(
            f"{what} name {count_of(len(strangers), 'item')} that the history lacks: "
            f"{listing(strangers)}."
        )


def note_damage(codes: Iterable[str], choices: Choices) -> None:
    numbers: dict[str, list[str]] = {}
    rounded = []
    for code in codes:
        if code.removesuffix(".0").isdecimal():
            numbers.setdefault(loose_code(code), []).append(code)
        elif _ROUNDED.fullmatch(code):
            rounded.append(code)
    if twins := [" and ".join(group) for group in numbers.values() if len(group) > 1]:
        choices.note(
            f"Some codes are the same number written differently, and are kept apart: "
            f"{listing(twins, 3)}. If Excel dropped leading zeros, export the codes as text."
        )
    if rounded:
        choices.note(
            f"Excel seems to have rounded long codes, such as {rounded[0]}, so that several items "
            "may share one. Export the codes as text."
        )
