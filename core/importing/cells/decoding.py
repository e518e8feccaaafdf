"""Which encoding a text file has."""

import codecs
import locale
import re
from collections.abc import Callable
from contextlib import suppress
from typing import BinaryIO, NamedTuple

from core.errors import InputError, Question
from core.importing.spelling.meaning import OTHER, ideas_of

MEND_STRAYS = "st-planner-strays"
"""The error handler that reads a byte that is not UTF-8 as Western European."""

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {
    "cp1252": "Western European",
    "cp874": "Thai",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1254": "Turkish",
    "cp1253": "Greek",
    "cp1257": "Baltic",
    "cp1256": "Arabic",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_ALPHABETS = {
    "cp1252": ("àáâãäåæçèéêëìíîïñòóôõöøùúûüÿßœ",),
    "cp1250": ("ąćęłńóśźż", "áäčďéěíĺľňóôřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("âçğıİîöşûü",),
}
_SIGNS = "€£¥©®™°±µ·×½¼¾²ºª§«»‘’“”„–—…•´\xa0"
_THAI_FAULT = re.compile(
    "(?<![ก-ฮ])[\u0e31\u0e34-\u0e3a\u0e47]|(?<![ก-ฮ\u0e31\u0e34-\u0e39])[\u0e48-\u0e4c]"
    "|[เ-ไ](?![ก-ฮเ])|(?<![ก-ฮา\u0e48-\u0e4b])[ะาำ]|[ฃฅฦ๏๚๛\u0e3a\u0e4e]"
    "|[ก-ฮ][๐-๙][ก-ฮ]|[a-z][ก-ฮ]|[ก-ฮ][a-z]"
)
# Abbreviated months have no vowels, so they do not look like Thai words.
_THAI_MONTH = re.compile(r"(?:ม|มี|พ|ก|ส|ต|ธ)\.ค\.|(?:เม|มิ|ก|พ)\.ย\.|ก\.พ\.")
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,20}(?:[\x80-\xff][@-~]?[A-Za-z]*)+")
_DECLARED = re.compile(rb"<[^<>]*(?:charset|encoding)=[\"']?([\w-]+)", re.IGNORECASE)
_BLOCK = 1 << 16
_SAMPLE_WORDS = 400


def _mend(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(MEND_STRAYS, _mend)


class Encoding(NamedTuple):
    """`name` is '' for plain ASCII. `doubt` is the question to ask if it is only a stand-in."""

    name: str
    note: str = ""
    doubt: Question | None = None


def _codec_named(text: str) -> str:
    plain = re.sub(r"^windows-?(?=\d)", "cp", text.strip().casefold())
    try:
        name = codecs.lookup(f"cp{plain}" if plain.isdigit() else plain).name
        "a".encode(name)
    except (LookupError, ValueError):
        raise InputError(
            f"'{text}' is not a known encoding. Try utf-8, cp874 or cp1252.", "encoding"
        ) from None
    return {"utf-8-sig": "utf-8", "tis-620": "cp874", "iso8859-1": "cp1252"}.get(name, name)


def find_encoding(
    file: BinaryIO, name: str, given: str, likely: str, tick: Callable[[], None]
) -> Encoding:
    """A byte-order mark decides, then `given`, then valid UTF-8, then `likely`, then spelling."""
    head = file.read(4096)
    given = given and _codec_named(given)
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return Encoding(encoding)
    for zeros, others, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if head[zeros::2].count(0) > len(head) / 8 + 4 * head[others::2].count(0):
            return Encoding(encoding)
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > len(head) / 50 or head[:4] == b"%PDF":
        raise InputError(f"{name} is not a table. Export it as an Excel workbook or as CSV.")
    words, good, bad = _survey(file, tick)
    if given and given != "utf-8":
        if good and not bad:
            return Encoding(given, f"{name} was read as {given} but looks like UTF-8.")
        return Encoding(given)
    if not bad:
        return Encoding("utf-8" if good else "")
    if good >= bad:
        return Encoding("utf-8", f"{name} has bytes that are not UTF-8. Check accented names.")
    if given:
        raise _question(f"{name} is not UTF-8 text.", words)
    if likely in _CODE_PAGES and _decode(words, likely):
        return Encoding(likely)
    if head.lstrip().startswith(b"<") and (declared := _DECLARED.search(head)):
        with suppress(InputError):
            if _decode(words, encoding := _codec_named(declared[1].decode())):
                return Encoding(encoding)
    if len(_THAI_MONTH.findall(head.decode("cp874", "replace"))) > 1 and _decode(words, "cp874"):
        return Encoding("cp874")
    return _code_page(name, words)


def _survey(file: BinaryIO, tick: Callable[[], None]) -> tuple[list[bytes], int, int]:
    """Words that are not ASCII, and how many such characters are and are not valid UTF-8."""
    file.seek(0)
    words: dict[bytes, None] = {}
    good = bad = 0
    while block := file.read(_BLOCK) + file.readline(_BLOCK):
        tick()
        if not block.isascii():
            text = block.decode("utf-8", "replace")
            faults = text.count("\ufffd") - block.count("\ufffd".encode())
            bad += faults
            good += len(text) - len(text.encode("ascii", "ignore")) - faults
            if faults and len(words) < _SAMPLE_WORDS:
                start = max(0, len(re.split(rb"[\x80-\xff]", block, maxsplit=1)[0]) - 20)
                words.update(dict.fromkeys(_FOREIGN_WORD.findall(block, start)))
    return list(words)[:_SAMPLE_WORDS], good, bad


def _decode(words: list[bytes], encoding: str) -> str:
    text = b" ".join(words).decode(encoding, "replace")
    return text if text.count("\ufffd") <= len(text) // 50 else ""


def _code_page(name: str, words: list[bytes]) -> Encoding:
    texts = {page: text for page in _CODE_PAGES if (text := _decode(words, page))}
    faults = {page: _misspelt(page, text) for page, text in texts.items()}
    least = min(faults.values(), default=1)
    fitting = [page for page in texts if faults[page] == least <= 0.04]
    local = locale.getencoding().casefold()
    if local in texts and local in ("gbk", "cp950", "cp932", "cp949"):
        fitting.append(local)
    if local in fitting:
        fitting = [local]
    known = {page: _known_words(text) for page, text in texts.items() if page not in _ALPHABETS}
    best, second, *_ = *sorted(known.values(), reverse=True), 0, 0
    if best > 2 * second + 1:
        fitting = [page for page in known if known[page] == best]
    if fitting and (len(fitting) == 1 or set(fitting) <= set(_ALPHABETS)):
        page = fitting[0]
        return Encoding(
            page,
            f"{name} was read as {_CODE_PAGES[page]} text ({page}), as in "
            f"'{texts[page].split(' ')[0]}'. Change the encoding if names look wrong.",
        )
    doubt = _question(f"{name} is not UTF-8 and does not say which encoding it has.", words)
    return Encoding(next(iter(fitting or texts), "latin-1"), doubt=doubt)


def _known_words(text: str) -> int:
    """Such as the headers, which make sense in one code page only."""
    words = [word for word in text.split()[:60] if not re.search("[A-Za-z]", word)]
    return sum(bool(ideas_of(word) - {OTHER, "code", "money"}) for word in words)


def _misspelt(page: str, text: str) -> float:
    """Roughly, the share of the non-ASCII characters that no writer would put where they are."""
    foreign = [letter for letter in text if not letter.isascii()]
    if page in _ALPHABETS:
        crowded = sum(map(len, re.findall(r"[^\0-\x7f]{4,}|\b[^\0-\x7f\W]{3}\b", text)))
        stray = min(
            sum(letter not in _SIGNS + letters + letters.upper() for letter in foreign)
            for letters in _ALPHABETS[page]
        )
        return (crowded + stray) / max(1, len(foreign))
    if page == "cp874" and re.search("[ก-ฮ][ก-ฮะ-\u0e4c]|[เ-ไ][ก-ฮ]", text):
        rare = sum(letter in "ฆฌฎฏฐฑฒฬฮฤฯๅ" for letter in foreign) / len(foreign)
        vowels = sum("ะ" <= letter <= "\u0e4c" for letter in foreign) / len(foreign)
        return len(_THAI_FAULT.findall(text)) / len(foreign) + (rare > 0.15 or vowels < 0.15)
    if page == "cp1251" and re.search("[А-я]{3}", text):
        odd = re.findall("[а-я][А-Я]|[a-zA-Z][А-я]|[А-я][a-zA-Z]", text)
        allowed = _SIGNS + "ёЁіІїЇєЄ№"
        signs = [letter for letter in foreign if not "А" <= letter <= "я" and letter not in allowed]
        vowels = sum(letter.lower() in "аеёиоуыэюяії" for letter in foreign) / len(foreign)
        return (len(odd) + len(signs)) / len(foreign) + (not 0.25 <= vowels <= 0.6)
    return 1.0


def _question(problem: str, words: list[bytes]) -> Question:
    choices = [
        (page, f"{label}: {text[:24]}")
        for page, label in _CODE_PAGES.items()
        if (text := _decode(words, page))
    ]
    return Question(f"{problem} Which spelling is right?", "encoding", choices)
