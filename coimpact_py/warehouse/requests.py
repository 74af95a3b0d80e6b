"""Which files to load, as what kind, and under which layout."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from coimpact_py.errors import InputError
from coimpact_py.reading.kinds import KINDS, Kind, kind_named
from coimpact_py.reading.layout import Layout, built_in_layouts, requested_layout

SYNTHETIC_MARKER = "synthetic.json"
_LAYOUT_ENDINGS = (".yml", ".yaml")
_NOT_DATA_ENDINGS = (*_LAYOUT_ENDINGS, ".md", ".part", ".tmp", ".crdownload", ".bak", ".crc")
_NOT_DATA_NAMES = ("thumbs.db", "desktop.ini", "readme", "readme.txt", "_success", "__macosx")


@dataclass(frozen=True)
class Request:
    kind: Kind
    path: Path
    label: str  # what `loads` calls it: the absolute path, unless it is a DataFrame
    layout: Layout

    @classmethod
    def of(cls, kind: Kind, path: Path, layout: Layout) -> "Request":
        # A link such as latest.csv keeps its own name, whichever file it points to.
        label = str(path.absolute().parent.resolve() / path.name)
        return cls(kind, path, label.encode(errors="replace").decode(), layout)

    @property
    def signature(self) -> str:
        """Changes whenever the file is written."""
        info = self.path.stat()
        return f"{info.st_size}:{info.st_mtime_ns}:{info.st_ctime_ns}"

    @property
    def stream(self) -> str:
        own_name = "" if self.layout.name in built_in_layouts() else self.layout.name
        return own_name + (f":{self.layout.sheet}" if self.layout.sheet else "")

    @property
    def is_synthetic(self) -> bool:
        return (self.path.absolute().parent.parent / SYNTHETIC_MARKER).is_file()


def requests_for(
    kind_name: str,
    paths: Iterable[Path],
    layout: str | Path | None = None,
    options: Mapping[str, Any] | None = None,
) -> list[Request]:
    """Each file, and each file under each folder. A folder's own layouts apply unless overruled."""
    kind = kind_named(kind_name)
    layouts: dict[str | Path | None, Layout] = {}
    requests = []
    for given in paths:
        if not given.exists():
            raise InputError(f"There is no file or folder {given}. Check the path.")
        top = given if given.is_dir() else given.parent
        inherited = _layouts_in(top) if given.is_dir() or top.resolve().name == kind.name else []
        for path, nearest in _walk(given, inherited):
            for choice in [layout] if layout else nearest or [None]:
                if choice not in layouts:
                    layouts[choice] = requested_layout(kind, choice, options)
                requests.append(Request.of(kind, path, layouts[choice]))
    return requests


def requests_under(folder: Path) -> list[Request]:
    kinds = [name for name in KINDS if (folder / name).is_dir()]
    if not kinds:
        problem = "has no folder of input files" if folder.is_dir() else "is not a folder"
        raise InputError(
            f"{folder} {problem}. Put files in folders inside it named {', '.join(KINDS)}."
        )
    return [request for name in kinds for request in requests_for(name, [folder / name])]


def _entries(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))


def _layouts_in(folder: Path) -> list[str | Path | None]:
    return [path for path in _entries(folder) if path.suffix.lower() in _LAYOUT_ENDINGS]


def _walk(
    path: Path, layouts: list[str | Path | None]
) -> Iterable[tuple[Path, list[str | Path | None]]]:
    if not path.is_dir():
        if not path.is_file():
            raise InputError(f"{path} is not a regular file. Save its contents to one first.")
        yield path, layouts
        return
    layouts = _layouts_in(path) or layouts
    for entry in _entries(path):
        name = entry.name.lower()
        if not name.endswith(_NOT_DATA_ENDINGS) and name not in _NOT_DATA_NAMES:
            yield from _walk(entry, layouts)
