"""What a header or a cell means in a file about stock, orders or events."""

import re
from collections.abc import Mapping
from functools import lru_cache

from core.importing.spelling import terms
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.folding import fold, has_thai
from core.importing.spelling.kinds import is_placeholder
from core.importing.spelling.meaning import Ideas, ideas_of, is_known, words_of

UNKNOWN = "unknown"
"""The state of a cell that says something else."""

_LONGEST_PHRASE = 4
_STATES = "cancelled spoiled discontinued blocked reserved draft coming open done active good"
_NEGATED = {"active": "discontinued", "good": "blocked", "done": "open", "open": UNKNOWN}


class Glossary:
    """The ideas of a text, with `phrases` coming before the general vocabulary."""

    def __init__(self, phrases: Mapping[str, str]) -> None:
        self._terms = {
            word: term for term, words in phrases.items() for word in fold(words).split()
        }
        self._thai = sorted(filter(has_thai, self._terms), key=len, reverse=True)
        self.of = lru_cache(maxsize=5_000)(self._read)

    def _read(self, text: str) -> Ideas:
        found, plain = set(), fold(text) if has_thai(text) else text
        for word in self._thai:
            if word in plain:
                found.add(self._terms[word])
                plain = plain.replace(word, " ")
        words, rest = words_of(plain), re.findall(r"[^\w\s\u0e00-\u0e7f]", plain)
        while words:
            for size in range(min(_LONGEST_PHRASE, len(words)), 0, -1):
                if (phrase := "".join(words[:size])) in self._terms or is_known(phrase):
                    break
            if phrase in self._terms:
                found.add(self._terms[phrase])
            else:
                rest += words[:size]
            del words[:size]
        return ideas_of(" ".join(rest)) | found if found else ideas_of(text)


HEADERS = Glossary(terms.HEADERS)
EVENT_HEADERS = Glossary(terms.EVENT_HEADERS)
EVENT_NAMES = Glossary(terms.EVENT_NAMES)
_CELLS = Glossary(terms.STATES)


def state_of(cell: Cell) -> str:
    """What a status says of an item, its stock or an order: the gravest of `_STATES`, or ''."""
    if cell == "" or is_placeholder(cell):
        return ""
    ideas = _CELLS.of(text_of(cell))
    state = next((state for state in _STATES.split() if state in ideas), UNKNOWN)
    if "partly" in ideas and state in ("done", "cancelled", UNKNOWN):
        return "open"
    if "partly" in ideas and state in ("spoiled", "blocked", "reserved"):
        return UNKNOWN
    if "not" in ideas and state != UNKNOWN:
        return _NEGATED.get(state, "good")
    return state
