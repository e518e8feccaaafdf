"""The ways in which one number can be written."""

import math
import re
import unicodedata
from typing import NamedTuple

_CURRENCY = r"(?:[$€£¥฿₹]|R\$|US\$|USD|EUR|GBP|THB|CHF|บาท|kr\.?|zł|Kč)"
_NUMERAL = re.compile(
    rf"(?P<open>\()?\s*(?P<sign>[+-])?\s*(?:{_CURRENCY}\s*)?(?P<inner>[-(])?\s*"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?\.?)(?P<exponent>[eE][+-]?\d{1,3})?"
    rf"\s*(?:{_CURRENCY})?\s*(?P<close>[-+)])?\s*(?P<unit>%|[^\W\d_][^\d]{{0,14}})?"
)
_SIGNS = str.maketrans("−–‒‐’", "----'")


def _grammar(decimal: str, group: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}([{group}' ])\d{{3}}(?:\1\d{{3}})*"
    lakhs = rf"[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(rf"(?:{thousands}|{lakhs}|\d*)(?:[{decimal}]\d*)?")


_WITH_POINT, _WITH_COMMA = _grammar(".", ","), _grammar(",", ".")


class Numeral(NamedTuple):
    """The value if the decimal mark is a point, and if it is a comma: NaN where it cannot be."""

    point: float
    comma: float
    unit: str = ""


def numeral_of(text: str) -> Numeral | None:
    """Reads 1,234.5 and 1.234,5, (5) and 5-, 1.2E+3, $5, and 5 kg with its unit."""
    if len(text) > 40:
        return None
    if text.isdecimal():
        return Numeral(float(text), float(text))
    plain = text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_SIGNS)
    found = _NUMERAL.fullmatch(plain.removeprefix("'"))
    if not found:
        return None
    signs = "".join(filter(None, found.group("open", "sign", "inner", "close")))
    if signs not in ("", "+", "-", "()"):
        return None
    digits, exponent = found["digits"], found["exponent"] or ""

    def value(grammar: re.Pattern[str], decimal: str, group: str) -> float:
        if not grammar.fullmatch(digits) or (exponent and group in digits):
            return math.nan
        size = float(re.sub(f"[{group}' ]", "", digits).replace(decimal, ".") + exponent)
        return math.nan if size > 1e300 else -size if signs in ("-", "()") else size

    point, comma = value(_WITH_POINT, ".", ","), value(_WITH_COMMA, ",", ".")
    if math.isnan(point) and math.isnan(comma):
        return None
    return Numeral(point, comma, (found["unit"] or "").casefold().rstrip(". "))
