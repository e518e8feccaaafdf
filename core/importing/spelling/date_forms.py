"""The ways in which one date, week or month can be written."""

import re
import unicodedata
from datetime import date, datetime
from functools import lru_cache
from typing import Literal, NamedTuple

from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.folding import fold

Form = Literal[
    "day", "triple", "serial", "month", "week", "year-and-number", "short", "pair", "count"
]

SERIAL_OF_1970 = 25_569
"""Excel's day number for 1970-01-01."""

_MONTH_NAMES = (
    "january januar janner janvier janv enero ene gennaio gen janeiro januari styczen sty leden "
    "ocak январь января янв มกราคม มค stycznia oca tammikuu ianuarie ian січень січня ιανουαριος "
    "يناير 一月",
    "february februar fevrier fevr fev febrero febbraio fevereiro februari febr luty lut unor "
    "subat февраль февраля фев กุมภาพันธ์ กพ lutego pebruari sub peb helmikuu februarie лютий "
    "лютого φεβρουαριος فبراير 二月",
    "march marz maerz mrz mars marzo marco maart mrt marts marzec brezen mart март марта мар "
    "มีนาคม มีค marca maret maaliskuu marcius martie березень березня μαρτιος مارس 三月",
    "april avril avr abril abr aprile kwiecien kwi duben nisan апрель апреля апр เมษายน เมย "
    "kwietnia nis huhtikuu aprilis aprilie квітень квітня απριλιος أبريل 四月",
    "may mai mayo maggio mag maio mei maj kveten mayis май мая พฤษภาคม พค maja toukokuu majus "
    "травень травня μαιος مايو 五月",
    "june juni juin junio giugno giu junho czerwiec cze cerven haziran июнь июня июн มิถุนายน มิย "
    "czerwca haz kesakuu junius iunie iun червень червня ιουνιος يونيو 六月",
    "july juli juillet juil julio luglio lug julho lipiec lip cervenec temmuz июль июля июл "
    "กรกฎาคม กค lipca tem heinakuu julius iulie iul липень липня ιουλιος يوليو 七月",
    "august aout aou agosto ago augustus augusti sierpien sie srpen agustos август августа авг "
    "สิงหาคม สค sierpnia agustus agu agt elokuu augusztus ags ogos серпень серпня αυγουστος أغسطس "
    "八月",
    "september sept septembre septiembre settembre set setembro wrzesien wrz zari eylul сентябрь "
    "сентября сен กันยายน กย wrzesnia setiembre eyl syyskuu szeptember septembrie szept вересень "
    "вересня σεπτεμβριος سبتمبر 九月",
    "october oktober okt octobre octubre ottobre ott outubro out pazdziernik paz rijen ekim "
    "октябрь октября окт ตุลาคม ตค pazdziernika eki lokakuu octombrie жовтень жовтня οκτωβριος "
    "أكتوبر 十月",
    "november novembre noviembre novembro listopad lis kasim ноябрь ноября ноя พฤศจิกายน พย "
    "listopada nopember kas nop marraskuu noiembrie noi листопад листопада νοεμβριος نوفمبر 十一月",
    "december dezember dez decembre diciembre dic dicembre dezembro des grudzien gru prosinec "
    "aralik декабрь декабря дек ธันวาคม ธค grudnia desember ara disember joulukuu decembrie "
    "грудень грудня δεκεμβριος ديسمبر 十二月",
)
MONTHS = {
    name: number
    for number, names in enumerate(map(fold, _MONTH_NAMES), 1)
    for name in (names[:3], *names.split())
}
WEEKDAYS = frozenset(
    fold(
        "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs "
        "fri sat sun montag dienstag mittwoch donnerstag freitag samstag sonntag mo di mi do fr sa "
        "so lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves "
        "viernes sabado domingo lunedi martedi mercoledi giovedi venerdi sabato domenica จันทร์ "
        "อังคาร พุธ พฤหัสบดี ศุกร์ เสาร์ อาทิตย์ "
        "senin selasa rabu kamis jumat sabtu segunda terca quarta quinta sexta feira maandag "
        "dinsdag woensdag donderdag vrijdag zaterdag zondag понедельник вторник среда четверг "
        "пятница суббота воскресенье"
    ).split()
)
_UNIT_NAMES = {
    "day": "d day tag jour dia giorno dag วัน วันที่",
    "week": "w wk ww week kw cw woche s sem semaine semana settimana v vecka uge uke hafta "
    "tuan minggu สัปดาห์ สัปดาห์ที่",
    "month": "m mth month monat mois mes mese maand thang bulan เดือน เดือนที่",
    "": "p t per period periode periodo งวด งวดที่",
}
_UNITS = {name: unit for unit, names in _UNIT_NAMES.items() for name in fold(names).split()}
_FILLERS = WEEKDAYS | set(
    fold("of de del st nd rd th er y พศ คศ ปี 年 月 日 년 월 일 г р r ngay nam").split()
)

_ASIDE = re.compile(
    r"\s*(?:[(（][^\d()]{1,30}[)）]$|\s-\d{1,3}$|(?:星期|周)\w$|\w요일$|[上下]午|午[前後]|오[전후])"
)
_TIME = re.compile(
    r"(?:[\sT,:_]+|^)(\d{1,2})[:h](\d\d)(?::\d\d(?:[.,:]\d+)?)?\s*(?:([AaPp])\.?\s?[Mm]\.?)?"
    r"\s*(?:Z|น\.?|Uhr|[A-Z]{3,4})?\s*(?:[+-]\d\d(?::?\d\d)?)?(?=$|\s\d{4}$)"
    r"|(?:(?<=[./-]\d{4})|(?<=[A-Za-z]-\d\d))\s+(\d{1,2})\.(\d\d)(?:\.\d+){0,2}(?:\s*น\.?| [AP]M)?$"
)
_WHOLE_DATE = re.compile(r"\d\d?\D+\d{4}\D.*\d|\d{4}\D+\d\d?\D+\d|\d\D\d\d?\D\d{4}")
_ISO = re.compile(r"(\d{4}-\d\d-\d\d)[ T](\d\d):(\d\d):\d\d")
_TOKEN = re.compile(r"\d+|(?:[^\W\d_]|[\u0e00-\u0e4e])+")
_THAI_STOP = re.compile(r"(?<=[\u0e00-\u0e4e])\.")
_RANGE = re.compile(r"(.{6,}?)\s+(?:-|–|to|bis)\s+(.{6,})|(\d{4}-\d\d-\d\d)/(\d{4}-\d\d-\d\d)")
_FAMILIES = {
    "triple": "day",
    "serial": "day",
    "short": "month",
    "pair": "month",
    "year-and-number": "month",
}


class Stamp(NamedTuple):
    """A date as far as it can be read alone. A year may have two digits, or be Buddhist.

    day: year, month, day. triple: three numbers in an unknown order. serial: Excel's day number.
    month and week: year and number. year-and-number: either of those. short: a number up to 99 and
    a month, as in Jan-01, which is a year or a day. pair: two such numbers, of which either is the
    month. count: the number of a period with no year.
    """

    form: Form
    numbers: tuple[int, ...]
    unit: str = ""
    is_distinctive: bool = True
    """False for forms that are as likely to be a code or a quantity."""

    @property
    def family(self) -> str:
        """'day', 'week', 'month' or 'count'."""
        return _FAMILIES.get(self.form, self.form)


def is_year(number: int) -> bool:
    return 1901 <= number <= 2199 or 2444 <= number <= 2742


def stamp_of(cell: Cell) -> Stamp | None:
    return stamp_and_minute(cell)[0]


def is_day(cell: Cell) -> bool:
    stamp = stamp_of(cell)
    return stamp is not None and stamp.family == "day"


def is_count(cell: Cell) -> bool:
    """Whether the cell numbers a period and names no year, as 7, W07 and July do."""
    stamp = stamp_of(cell)
    return stamp is not None and stamp.form == "count"


def stamp_and_minute(cell: Cell) -> tuple[Stamp | None, int]:
    """The date, and the minute of the day or 0."""
    if isinstance(cell, date):
        minute = cell.hour * 60 + cell.minute if isinstance(cell, datetime) else 0
        return Stamp("day", (cell.year, cell.month, cell.day)), minute
    text = text_of(cell)
    if len(text) > 60:
        return None, 0
    if iso := _ISO.fullmatch(text):  # the usual time stamp, of which a file may hold millions
        return _read(iso[1]), int(iso[2]) * 60 + int(iso[3])
    if _WHOLE_DATE.search(text):
        text = _ASIDE.sub("", text)  # a weekday, a time zone or the half of the day
    if time := _TIME.search(text):
        hour = int(time[1] or time[4])
        if time[3]:
            hour = hour % 12 + 12 * (time[3] in "Pp")
        rest = text[: time.start()] + text[time.end() :]
        return _read(rest), hour * 60 + int(time[2] or time[5])
    return _read(text), 0


def split_label(text: str) -> tuple[str, str]:
    """'Qty Jan-24' as ('qty', 'jan 24'): the words of a header, and what may be its period."""
    tokens = _tokens(_TIME.sub("", text))
    is_period = [token.isdigit() or token in MONTHS or token in _FILLERS for token in tokens]
    for position, token in enumerate(tokens[:-1]):
        is_period[position] |= token in _UNITS and tokens[position + 1].isdigit()
    parts: tuple[list[str], list[str]] = [], []
    for token, belongs in zip(tokens, is_period, strict=True):
        parts[belongs].append(token)
    return " ".join(parts[0]), " ".join(parts[1])


def _tokens(text: str) -> list[str]:
    plain = fold(text)
    if not plain.isascii():
        plain = re.sub(r"\d", lambda digit: str(unicodedata.digit(digit[0])), plain)
        plain = re.sub("^วัน(?!ที่)([^\\s\\d]+?)(ที่)?(?=[\\s\\d]|$)", r"\1 ", _THAI_STOP.sub("", plain))
    return _TOKEN.findall(plain)


@lru_cache(maxsize=50_000)
def _read(text: str) -> Stamp | None:
    if plain := re.fullmatch(r"'?(\d+)(?:[.,]0*)?|(\d{5})[.,]\d+", text):
        return _from_digits(plain[1] or plain[2])
    if period := re.fullmatch(r"0(0[1-9]|1[0-2])[./](\d{4})", text):  # as ledgers number months
        return _from_numbers([period[2], period[1]])
    if span := _RANGE.fullmatch(text):
        return _read(span[1] or span[3])
    tokens = [token for token in _tokens(text) if token not in _FILLERS]
    digits = [token for token in tokens if token.isdigit()]
    words = [token for token in tokens if not token.isdigit()]
    if len(words) > 1 or len(digits) > 3 or re.match(r"[-+(]\d", text):
        return None
    if not words:
        stamp, is_month = _from_numbers(digits), "月" in text or "월" in text
        if is_month and len(digits) == 1 and 1 <= int(digits[0]) <= 12:
            return _with_month(int(digits[0]), [])
        if is_month and stamp and stamp.form == "pair" and text[-1] in "日일":
            return Stamp("short", stamp.numbers[::-1])
        return stamp._replace(form="month") if stamp and is_month and len(digits) == 2 else stamp
    if words[0] in MONTHS:
        return _with_month(MONTHS[words[0]], digits)
    if words[0] in _UNITS and digits and not tokens[-1].isalpha():
        is_vague = words[0] in ("s", "v") and len(digits) == 1  # a week, a store or a variable
        return _with_unit("" if is_vague else _UNITS[words[0]], digits, tokens[0] == words[0])
    return None


def _from_digits(digits: str) -> Stamp | None:
    size, number = len(digits), int(digits)
    stamp = None
    if size <= 4:
        stamp = Stamp("count", (number,))
    elif size == 5 and 20_000 <= number <= 80_000:
        stamp = Stamp("serial", (number,))
    elif size == 6 and 1980 <= number // 100 <= 2699 and is_year(number // 100):
        stamp = Stamp("year-and-number", divmod(number, 100))
    elif size == 6:
        stamp = _from_numbers([digits[:2], digits[2:4], digits[4:]])
    elif size in (8, 12, 14) and is_year(int(digits[:4])) and 1 <= int(digits[4:6]) <= 12:
        stamp = _from_numbers([digits[:4], digits[4:6], digits[6:8]])
    elif size in (7, 8):
        stamp = _from_numbers([digits[:-6], digits[-6:-4], digits[-4:]])
    elif size in (10, 13) and digits[0] == "1":  # seconds or milliseconds since 1970
        stamp = Stamp("serial", (int(digits[:10]) // 86_400 + SERIAL_OF_1970,))
    return stamp and stamp._replace(is_distinctive=False)


def _from_numbers(digits: list[str]) -> Stamp | None:
    sizes = [len(part) for part in digits]
    if len(digits) < 2 or max(sizes) > 4 or 3 in sizes or sizes.count(4) > 1:
        return None
    numbers = tuple(map(int, digits))
    if 4 in sizes and not is_year(numbers[sizes.index(4)]):
        return None
    if len(digits) == 3:
        if sizes[0] == 4:
            return Stamp("day", numbers) if 1 <= numbers[1] <= 12 else None
        ends_in_year = sizes[2] > 1 and sizes[1] < 4 and 1 <= min(numbers[:2]) <= 12
        starts_with_year = sizes == [2] * 3 and 1 <= numbers[1] <= 12
        return Stamp("triple", numbers) if ends_in_year or starts_with_year else None
    if 4 in sizes:
        year, number = numbers if sizes[0] == 4 else numbers[::-1]
        return Stamp("year-and-number", (year, number)) if number <= 53 else None
    return Stamp("pair", numbers, is_distinctive=False) if min(numbers) <= 12 else None


def _with_month(month: int, digits: list[str]) -> Stamp | None:
    numbers = [int(part) for part in digits]
    if not digits:
        return Stamp("count", (month,), "month name", is_distinctive=False)
    if len(digits) > 2 or not all(len(part) <= 2 or is_year(int(part)) for part in digits):
        return None
    if len(digits) == 1:
        return Stamp("month" if len(digits[0]) == 4 else "short", (numbers[0], month))
    day, year = numbers[::-1] if numbers[0] > 31 else numbers
    return Stamp("day", (year, month, day))


def _with_unit(unit: str, digits: list[str], unit_first: bool) -> Stamp | None:
    """W05, d_12, 2024-W05, KW 5/2024 or 2024M01."""
    if len(digits) == 1 and len(digits[0]) == 6:
        digits = [digits[0][:4], digits[0][4:]]
    if len(digits) == 1:
        if len(digits[0]) > 5:
            return None
        return Stamp("count", (int(digits[0]),), unit, is_distinctive=False)
    if len(digits) == 3:
        return None if unit == "week" and not unit_first else _from_numbers(digits)
    year, number = map(int, digits[::-1] if unit_first and len(digits[0]) < 4 else digits)
    if unit == "day" or not (is_year(year) or year < 100) or number > 53:
        return None
    form: Form = "week" if unit == "week" else "month" if unit else "year-and-number"
    return Stamp(form, (year, number), is_distinctive=year >= 100)
