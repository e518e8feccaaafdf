"""Text made comparable across case, accents and keyboards."""

import re
import unicodedata

_ACCENTS = re.compile("[\u0300-\u036f]")
_STROKES = str.maketrans("łøđı", "lodi")


def fold(text: str) -> str:
    """Lower case without accents. Thai vowel and tone marks stay."""
    if text.isascii():
        return text.lower()
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", text.casefold())).translate(_STROKES)


def has_thai(text: str) -> bool:
    return re.search("[ก-ฮ]", text) is not None
