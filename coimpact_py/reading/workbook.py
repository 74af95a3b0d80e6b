"""Excel workbooks, xlsx and xls."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from itertools import islice
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from coimpact_py.errors import InputError
from coimpact_py.reading.kinds import Kind
from coimpact_py.reading.layout import Layout
from coimpact_py.reading.limits import MAX_DOCUMENT_BYTES, MAX_SHEET_CELLS, MAX_TITLE_ROWS
from coimpact_py.reading.mapping import find_header
from coimpact_py.reading.table import (
    Record,
    Table,
    check_width,
    rewritten,
    split_header,
    title_lines,
)

_CELL_COLUMN = re.compile(rb' r="([A-Z]{1,3})\d')
_ROW_NUMBER = re.compile(rb'row r="(\d+)"')


def read_workbook(path: Path, kind: Kind, layout: Layout, scratch: Path) -> Table:
    try:
        if zipfile.is_zipfile(path):
            _check_size(path)
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        sheet = _sheet(book, kind, layout)
        opening, header, body = split_header(_records(book, sheet), kind, layout)
        return replace(rewritten(header, body, scratch, pad=True), titles=title_lines(opening))
    except (CalamineError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(
            f"the workbook cannot be opened ({error}). Save it again without a password, or as CSV."
        ) from None


def _check_size(path: Path) -> None:
    """A sheet is held as a full rectangle, so one far-off cell could exhaust the memory."""
    too_large = InputError(
        f"the workbook is past the limit of {MAX_DOCUMENT_BYTES // 10**6} MB unpacked or "
        f"{MAX_SHEET_CELLS:,} cells a sheet. Save it as CSV."
    )
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_DOCUMENT_BYTES:
            raise too_large
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                xml = archive.read(name)
                columns = {match[1] for match in _CELL_COLUMN.finditer(xml)}
                width = max(map(_column_number, columns), default=0)
                check_width(width)
                if width * max(map(int, _ROW_NUMBER.findall(xml)), default=0) > MAX_SHEET_CELLS:
                    raise too_large


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet(book: CalamineWorkbook, kind: Kind, layout: Layout) -> str:
    names = book.sheet_names
    if layout.sheet in names:
        return layout.sheet
    if layout.sheet is None and len(names) > 1:
        scores = {}
        for name in names:
            rows = [record.cells for record in islice(_records(book, name), MAX_TITLE_ROWS)]
            scores[name] = find_header(rows, kind, layout)[1] if rows else -1
        enough = min(max(scores.values()), len(kind.required) + 1)
        names = [name for name, score in scores.items() if score >= enough]
    if layout.sheet is None and len(names) == 1:
        return names[0]
    raise InputError(
        f"the workbook's sheets {', '.join(map(repr, names))} could each hold the {kind.name}. "
        "Name one of them with the option `sheet`."
    )


def _records(book: CalamineWorkbook, name: str) -> Iterator[Record]:
    rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    for number, row in enumerate(rows, 1):
        cells = [_text(value) for value in row]
        if any(cells):
            yield Record(number, ",".join(cells), cells)


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, timedelta):
        return str(value).zfill(8)
    return str(value)
