"""What a header or a label means, as a set of ideas from the vocabulary."""

import re
from functools import lru_cache

from core.importing.spelling.cell import Cell
from core.importing.spelling.folding import fold
from core.importing.spelling.vocabulary import WORDS

Ideas = frozenset[str]

OTHER = "other"
"""The idea of any word that the vocabulary lacks."""

_IDEAS: dict[str, set[str]] = {}
for _idea, _words in WORDS.items():
    for _word in fold(_words).split():
        _IDEAS.setdefault(_word, set()).add(_idea)

_UNSPACED = "\u0900-\u097f\u0e00-\u0e7f\u1100-\u11ff\u3040-\u30ff\u4e00-\u9fff"
_ONLY_ALONE = fold("일 월 년 계 日 月 年 計 週").split()
_UNSPACED_WORDS = [w for w in _IDEAS if re.match(f"[{_UNSPACED}]", w) and w not in _ONLY_ALONE]
_UNSPACED_WORD = re.compile("|".join(sorted(_UNSPACED_WORDS, key=len, reverse=True)))
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_TOKEN = re.compile(rf"[{_UNSPACED}]+|m3|\d+|[^\W\d_{_UNSPACED}]+")
_SIGNS = {"#": "code", "№": "code", "°": "code", "%": "percent"} | dict.fromkeys("$€£¥฿", "money")
_DIGIT = re.compile(r"\d")
_SUMMARY = "total statistic item quantity demand sales amount unit day week month year site"
_SHORT_PARTS = frozenset(("id", "no", "nr", "cd", "dt", "po", "ek", "vk"))


@lru_cache(maxsize=20_000)
def ideas_of(text: str) -> Ideas:
    """'StockCode' means stock and code, and 'Bestelldatum' order and date."""
    found = {idea for sign, idea in _SIGNS.items() if sign in text}
    tokens = words_of(text)
    while tokens:
        for size in (3, 2, 1):
            if size <= len(tokens) and (known := _known("".join(tokens[:size]))):
                break
        if tokens[:size] != ["in"] or len(tokens) == 1:  # Qty in, but not Qty in stock
            found |= known or _in_parts(tokens[0])
        del tokens[:size]
    return frozenset(found - {""})


def words_of(text: str) -> list[str]:
    return _TOKEN.findall(fold(_HUMP.sub(" ", text[:120])))


def is_known(phrase: str) -> bool:
    return bool(_known(phrase))


def has(ideas: Ideas, wanted: str) -> bool:
    """Whether any of the `wanted` ideas, parted by spaces, is there."""
    return not ideas.isdisjoint(wanted.split())


def only(ideas: Ideas, allowed: str) -> bool:
    """Whether there is an idea, and none but the `allowed` ones."""
    return bool(ideas) and ideas <= set(allowed.split())


def says_total(cell: Cell) -> bool:
    """'Grand total' or 'Average', and nothing else."""
    is_word = isinstance(cell, str) and len(cell) > 2 and not _DIGIT.search(cell)
    ideas = ideas_of(str(cell)) if is_word else frozenset()
    return has(ideas, "total statistic") and only(ideas, _SUMMARY)


def mentions_total(cell: Cell) -> bool:
    """'A100 Total', but also 'Total Care toothpaste'."""
    return isinstance(cell, str) and has(ideas_of(cell), "total statistic")


def _known(word: str) -> set[str]:
    return _IDEAS.get(word) or (len(word) > 3 and _IDEAS.get(word.removesuffix("s"))) or set()


def _in_parts(token: str) -> set[str]:
    """The ideas in a word made of several, or in a script written without spaces."""
    if re.match(f"[{_UNSPACED}]", token):
        found = {idea for word in _UNSPACED_WORD.findall(token) for idea in _IDEAS[word]}
        return found | ({OTHER} if _UNSPACED_WORD.sub("", token) else set())
    if whole := _compound(token):
        return set(whole)
    ends = (
        end
        for size in range(len(token) - 1, 4, -1)
        if size > 6 or size < len(token) - 2
        for end in (token[-size:], token[:size])
    )
    return next((_IDEAS[end] for end in ends if end in _IDEAS), set()) | {OTHER}


@lru_cache(maxsize=5_000)
def _compound(token: str) -> Ideas:
    for cut in range(min(len(token), 25), 1, -1):
        start, rest = token[:cut], token[cut:]
        if (cut > 2 or start in _SHORT_PARTS) and (ideas := _known(start)):
            if not rest:
                return frozenset(ideas)
            if others := _compound(rest):
                return others | ideas
    return frozenset()
