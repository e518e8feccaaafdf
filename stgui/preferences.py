"""What is remembered on this PC between runs. None of it changes a saved project."""

import json
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

_RECENT_FILES = 8
_REMEMBERED_HEADERS = 50


class Preferences:
    """A damaged or missing value reads as never set."""

    def __init__(self, home: Path) -> None:
        self.home = home
        self._store = QSettings(str(home / "preferences.ini"), QSettings.Format.IniFormat)

    def text(self, key: str) -> str:
        value = self._store.value(key)
        return value if isinstance(value, str) else ""

    def layout(self, key: str) -> QByteArray:
        value = self._store.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def set(self, key: str, value: str | QByteArray) -> None:
        self._store.setValue(key, value)
        self._store.sync()

    @property
    def recent(self) -> list[Path]:
        return [Path(line) for line in self.text("recent").splitlines()]

    def add_recent(self, path: Path) -> None:
        paths = dict.fromkeys([path.absolute(), *self.recent])
        self.set("recent", "\n".join(map(str, list(paths)[:_RECENT_FILES])))

    def choices(self, kind: str) -> dict[str, dict[str, str]]:
        """The user's reading choices for one kind of file, by the signature of its headers."""
        try:
            saved = json.loads(self.text(f"choices/{kind}"))
            return {key: {n: str(v) for n, v in own.items()} for key, own in saved.items()}
        except (ValueError, AttributeError):
            return {}

    def remember(self, kind: str, signature: str, options: dict[str, str]) -> None:
        """An empty value forgets a choice."""
        saved = self.choices(kind)
        merged = saved.pop(signature, {}) | options
        saved[signature] = {n: v for n, v in merged.items() if v}
        self.set(f"choices/{kind}", json.dumps(dict(list(saved.items())[-_REMEMBERED_HEADERS:])))
