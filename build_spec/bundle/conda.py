"""The libraries that a Python from conda-forge brings, each a package with its own terms."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from build_spec.shell import TaskError


class Component(NamedTuple):
    name: str
    version: str
    libraries: list[str]
    texts: list[Path]


def components(python_home: Path, binaries: Iterable[Path]) -> list[Component]:
    """The packages, Python apart, that own a file named as one of `binaries`."""
    names = {path.name.lower() for path in binaries}
    found = []
    for path in sorted(python_home.glob("conda-meta/*.json")):
        record = json.loads(path.read_bytes())
        libraries = sorted(names & {Path(file).name.lower() for file in record["files"]})
        if libraries and record["name"] != "python":
            terms = Path(record["extracted_package_dir"], "info", "licenses")
            # Microsoft's text also comes as Word documents.
            texts = [text for text in terms.glob("*") if text.suffix not in (".DOCX", ".RTF")]
            if not texts:
                raise TaskError(f"{record['name']} has no licence text in {terms}.")
            found.append(Component(record["name"], record["version"], libraries, texts))
    return found
