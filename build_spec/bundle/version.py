"""The version resource: what Windows shows under a program's Properties and in Task Manager."""

from pathlib import Path

from packaging.version import Version

from core import __version__


def write_resource(folder: Path, name: str, description: str) -> Path:
    """Write the resource of `name`.exe in the text form that PyInstaller reads."""
    numbers = (*Version(__version__).release, 0)
    strings = {
        "FileDescription": description,
        "FileVersion": __version__,
        "InternalName": name,
        "OriginalFilename": f"{name}.exe",
        "ProductName": "ST Planner",
        "ProductVersion": __version__,
    }
    table = ", ".join(f"StringStruct({key!r}, {value!r})" for key, value in strings.items())
    path = folder / f"{name}-version.txt"
    path.write_text(
        f"VSVersionInfo(ffi=FixedFileInfo(filevers={numbers}, prodvers={numbers}), kids=["
        f"StringFileInfo([StringTable('040904B0', [{table}])]), "
        "VarFileInfo([VarStruct('Translation', [0x0409, 0x04B0])])])",  # US English, Unicode
        encoding="utf-8",
    )
    return path
