"""Save and open project files. docs/project-files.md describes the format."""

import hashlib
import io
import json
import math
import os
import zipfile
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict
from datetime import date
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import numpy as np

import core
from core.errors import InputError
from core.progress import Progress, silent
from core.project.entries import BLANK, ItemEntries, texts_of
from core.project.fields import TYPED_DEMAND, Values, item_entries
from core.project.history import History
from core.project.origin import Origin, Reading, ReportLine, Source
from core.project.periods import PERIODS_PER_YEAR
from core.project.project import KINDS, Project
from core.project.tables import (
    Dated,
    DemandTable,
    Drafted,
    Event,
    EventTable,
    ItemTable,
    OpenOrder,
    OrderTable,
    ReceiptTable,
)
from core.safe_write import replacing

FORMAT = "st-planner-project"
VERSION = 2

_INDEX = "project.json"
_MOST_JSON_BYTES = 500_000_000
_MOST_ARRAY_BYTES = 2_000_000_000
_RECEIPT_ARRAYS = ("item", "supplier", "order", "days")
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError),
    *(KeyError, IndexError, TypeError, ValueError, AttributeError, OverflowError),
)

_Load = Callable[[str, str], Any]
_Line = TypeVar("_Line", Dated, Drafted, OpenOrder, Event)


class SavedByAnother(InputError):
    """The file is no longer the one that was opened."""


def fingerprint(path: Path) -> str | None:
    """Of a file's bytes, since a shared drive's clock cannot be trusted. None if unreadable."""
    with suppress(OSError), path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def save_project(
    project: Project, path: Path, progress: Progress = silent, opened_as: str | None = None
) -> str:
    """Returns the new `fingerprint`. The old file stays whole unless the new one is.

    Raises SavedByAnother if there is a file at `path`, and it is not what it was `opened_as`.
    """
    progress("Saving", 0, 0)
    (index, arrays), whole = _taken_apart(project), io.BytesIO()
    with zipfile.ZipFile(whole, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        # Encoding piece by piece lets the window draw meanwhile.
        text = "".join(json.JSONEncoder(allow_nan=False).iterencode(index))
        archive.writestr(_INDEX, text)
        for name, array in arrays.items():
            progress("Saving", 0, 0)
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)
    with replacing(path, project.input_paths) as stream:
        stream.write(whole.getbuffer())
        stream.flush()
        if opened_as and fingerprint(path) not in (opened_as, None):
            raise SavedByAnother(
                f"{path.name} was saved from another window or PC since it was opened here, so it "
                "was left as it is."
            )
    return hashlib.sha256(whole.getbuffer()).hexdigest()


def save_beside(project: Project, path: Path, progress: Progress = silent) -> tuple[Path, str]:
    """Under a name that is free. Returns that, and the file's fingerprint."""
    names = (path.with_stem(f"{path.stem} (copy {number})") for number in count(1))
    free = next(name for name in names if not os.path.lexists(name))
    return free, save_project(project, free, progress)


def open_project(path: Path, progress: Progress = silent) -> Project:
    """Raises InputError for a file that is missing, damaged or from a newer release."""
    progress("Opening", 0, 0)
    try:
        with path.open("rb") as file:
            return _read(file, path.name)
    except OSError as error:
        raise InputError(
            f"Cannot open {path}: {error.strerror or error}. Check its name and place."
        ) from error


def _read(file: io.BufferedReader, name: str) -> Project:
    try:
        with zipfile.ZipFile(file) as archive:
            _check(archive.getinfo(_INDEX).file_size <= _MOST_JSON_BYTES)
            index = json.loads(archive.read(_INDEX))
            _check(index["format"] == FORMAT and index["version"] >= 1)
            if index["version"] > VERSION:
                raise InputError(
                    f"{name} was saved by a newer ST Planner (file format {index['version']}; this "
                    f"one reads up to {VERSION}). Update ST Planner to open it."
                )
            load: _Load = partial(_array, archive)
            if index["version"] == 1:
                index, load = _from_version_1(index, load)
            return _put_together(index, load)
    except InputError:
        raise
    except (*_DAMAGE, OSError) as error:
        raise InputError(
            f"{name} is damaged, or is not an ST Planner project. Open a backup of it, or start "
            "again from the demand file."
        ) from error


def _from_version_1(index: dict[str, Any], load: _Load) -> tuple[dict[str, Any], _Load]:
    """It had nothing dated but the history, and no quantities of receipts."""
    empty: dict[str, Any] = {"booked": [], "orders": [], "lots": [], "holds": {}, "counted": None}
    tables = {kind: empty | table for kind, table in index["tables"].items()}

    def load_or_fill(name: str, kind: str) -> Any:
        if name == "receipts_quantity":
            return np.full(load("receipts_days", "<i8").shape, np.nan)
        return load(name, kind)

    typed = {"placed": [], "orders_made": 0, "draft": [], "typed_events": []}
    return index | typed | {"tables": tables}, load_or_fill


def _check(holds: object) -> None:
    if not holds:
        raise ValueError("the project is not consistent")


def _array(archive: zipfile.ZipFile, name: str, kind: str) -> Any:
    """The header's shape must match the bytes that follow, before any memory is taken for it."""
    info = archive.getinfo(f"{name}.npy")
    _check(info.file_size <= _MOST_ARRAY_BYTES)
    with archive.open(info) as member:
        np.lib.format.read_magic(member)
        shape, _, dtype = np.lib.format.read_array_header_1_0(member)
        _check(dtype == np.dtype(kind))
        _check(math.prod(shape) * dtype.itemsize == info.file_size - member.tell())
        member.seek(0)
        return np.lib.format.read_array(member, allow_pickle=False)


def _taken_apart(project: Project) -> tuple[dict[str, Any], dict[str, Any]]:
    arrays: dict[str, Any] = {}
    tables: dict[str, Any] = {
        kind: {"reading": asdict(reading)} for kind, reading in project.readings.items()
    }
    if demand := project.demand:
        history = demand.history
        tables["demand"] |= {
            "items": history.items,
            "period": history.period,
            "dated": history.dates is not None,
            "facts": _item_texts(demand.facts),
            "flags": demand.flags,
            "left_out": demand.left_out,
            "booked": _records(demand.booked),
        }
        sums = {"demand": history.demand, "positive": demand.positive, "negative": demand.negative}
        arrays |= {name: np.asarray(array, "<f8") for name, array in sums.items()}
        if history.dates is not None:
            arrays["dates"] = np.asarray(history.dates, "<M8[D]")
    for kind, sheet in (("items", project.items), ("stock", project.stock)):
        if sheet:
            tables[kind] |= {
                "values": _item_texts(sheet.values),
                "orders": _records(sheet.orders),
                "lots": _records(sheet.lots),
                "holds": sheet.holds,
                "counted": sheet.counted and sheet.counted.isoformat(),
            }
    for kind, listed in (("open_orders", project.open_orders), ("events", project.events)):
        if listed:
            tables[kind]["lines"] = _records(listed.lines)
    if receipts := project.receipts:
        tables["receipts"] |= {
            name: getattr(receipts, name) for name in ("items", "suppliers", "supplier_of")
        }
        arrays |= {
            f"receipts_{n}": np.asarray(getattr(receipts, n), "<i8") for n in _RECEIPT_ARRAYS
        }
        arrays["receipts_quantity"] = np.asarray(receipts.quantity, "<f8")
    origins = {
        kind: {
            "options": origin.options,
            "sources": [
                {"name": s.name, "path": s.path and str(s.path.absolute()), "text": s.text}
                for s in origin.sources
            ],
        }
        for kind, origin in project.origins.items()
    }
    index = {
        "format": FORMAT,
        "version": VERSION,
        "saved_by": core.__version__,
        "settings": texts_of(project.settings.own),
        "overrides": _item_texts(project.overrides),
        "typed_demand": project.typed_demand.text,
        "synthetic": project.synthetic,
        "placed": _records(project.placed),
        "orders_made": project.orders_made,
        "draft": _records(list(project.draft.values())),
        "typed_events": _records(project.typed_events),
        "origins": origins,
        "tables": tables,
    }
    return index, arrays


def _put_together(index: dict[str, Any], load: _Load) -> Project:
    tables = index["tables"]
    sheets = {kind: _sheet(tables[kind]) for kind in ("items", "stock") if kind in tables}
    orders, events = tables.get("open_orders"), tables.get("events")
    _check(isinstance(index["typed_demand"], str))
    return Project(
        demand=_demand(tables["demand"], load) if "demand" in tables else None,
        typed_demand=TYPED_DEMAND.read(index["typed_demand"]) if index["typed_demand"] else BLANK,
        items=sheets.get("items"),
        stock=sheets.get("stock"),
        receipts=_receipts(tables["receipts"], load) if "receipts" in tables else None,
        open_orders=orders and OrderTable(_lines(OpenOrder, orders["lines"]), _reading(orders)),
        events=events and EventTable(_lines(Event, events["lines"]), _reading(events)),
        placed=_lines(OpenOrder, index["placed"]),
        orders_made=int(index["orders_made"]),
        draft={line.item: line for line in _lines(Drafted, index["draft"])},
        typed_events=_lines(Event, index["typed_events"]),
        settings=Values.of(_texts(index["settings"])),
        overrides=_values(index["overrides"]),
        origins={
            kind: _origin(index["origins"][kind]) for kind in KINDS if kind in index["origins"]
        },
        synthetic=bool(index["synthetic"]),
    )


def _words(saved: list[str]) -> tuple[str, ...]:
    _check(isinstance(saved, list) and all(isinstance(text, str) for text in saved))
    return tuple(saved)


def _texts(saved: dict[str, str]) -> dict[str, str]:
    _words(list(saved.values()))
    return saved


def _values(saved: dict[str, dict[str, str]]) -> ItemEntries:
    return item_entries({item: _texts(row) for item, row in saved.items()})


def _item_texts(entries: ItemEntries) -> dict[str, dict[str, str]]:
    return {item: texts_of(row) for item, row in entries.items()}


def _origin(saved: dict[str, Any]) -> Origin:
    sources = (
        Source(s["name"], s["path"] and Path(s["path"]), s["text"]) for s in saved["sources"]
    )
    return Origin(tuple(sources), _texts(saved["options"]))


def _reading(table: dict[str, Any]) -> Reading:
    saved = table["reading"]
    return Reading(
        **{name: _words(saved[name]) for name in ("sources", "headers", "sheets", "notes")},
        chosen=_texts(saved["chosen"]),
        preview=tuple(map(_words, saved["preview"])),
        report=tuple(ReportLine(**line) for line in saved["report"]),
        gives=_words([saved.get("gives", "")])[0],
        preview_rows=tuple(map(int, saved.get("preview_rows", ()))),
        preview_unused=tuple(map(int, saved.get("preview_unused", ()))),
        roles=_words(saved.get("roles", [])),
    )


def _demand(saved: dict[str, Any], load: _Load) -> DemandTable:
    items = _words(saved["items"])
    demand, positive, negative = (load(name, "<f8") for name in ("demand", "positive", "negative"))
    dates = load("dates", "<M8[D]") if saved["dated"] else None
    _check(saved["period"] in PERIODS_PER_YEAR and demand.ndim == 2)
    _check(len(set(items)) == len(items) == len(demand) == len(positive) == len(negative))
    _check(dates is None or dates.shape == demand.shape[1:])
    _check(not (demand < 0).any() and not np.isinf(demand).any())
    return DemandTable(
        history=History(items, demand, saved["period"], dates),
        reading=_reading(saved),
        positive=positive,
        negative=negative,
        facts=_values(saved["facts"]),
        flags={item: _words(flags) for item, flags in saved["flags"].items()},
        left_out=_texts(saved["left_out"]),
        booked=_lines(Dated, saved["booked"]),
    )


def _sheet(saved: dict[str, Any]) -> ItemTable:
    return ItemTable(
        values=_values(saved["values"]),
        reading=_reading(saved),
        orders=_lines(OpenOrder, saved["orders"]),
        lots=_lines(Dated, saved["lots"]),
        holds=_texts(saved["holds"]),
        counted=saved["counted"] and date.fromisoformat(saved["counted"]),
    )


def _records(lines: Sequence[Any]) -> list[dict[str, Any]]:
    values = ({name: getattr(line, name) for name in line.__slots__} for line in lines)
    return [{n: str(v) if isinstance(v, date) else v for n, v in own.items()} for own in values]


def _lines(kind: type[_Line], saved: list[dict[str, Any]]) -> tuple[_Line, ...]:
    """Each value must be of the type that its field declares."""
    types = get_type_hints(kind)

    def value(name: str, given: Any) -> Any:
        if isinstance(given, str) and not isinstance(given, types[name]):
            given = date.fromisoformat(given)
        given = float(given) if type(given) is int else given
        _check(isinstance(given, types[name]))
        return given

    return tuple(kind(**{name: value(name, v) for name, v in line.items()}) for line in saved)


def _receipts(saved: dict[str, Any], load: _Load) -> ReceiptTable:
    item, supplier, order, days = (load(f"receipts_{name}", "<i8") for name in _RECEIPT_ARRAYS)
    items, suppliers = _words(saved["items"]), _words(saved["suppliers"])
    quantity = load("receipts_quantity", "<f8")
    _check(quantity.shape == days.shape)
    _check(item.shape == supplier.shape == order.shape == days.shape and (days >= 0).all())
    _check((item < len(items)).all() and (supplier < len(suppliers)).all())
    return ReceiptTable(
        items=items,
        suppliers=suppliers,
        item=item,
        supplier=supplier,
        order=order,
        days=days,
        quantity=quantity,
        supplier_of=_texts(saved["supplier_of"]),
        reading=_reading(saved),
    )
