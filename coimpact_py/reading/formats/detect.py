"""Open a file of any format, which is told from its bytes."""

import os
import re
from pathlib import Path

from coimpact_py.reading.formats.delimited import delimited_grids
from coimpact_py.reading.formats.encoding import as_utf8
from coimpact_py.reading.formats.fix import read_fix
from coimpact_py.reading.formats.fix_messages import MESSAGE_START, without_raw_data
from coimpact_py.reading.formats.flex_xml import read_flex
from coimpact_py.reading.formats.json_rows import read_json
from coimpact_py.reading.formats.table import Dialect, Grid, Table
from coimpact_py.reading.formats.unpack import unpack

_OPENING_CHARACTERS = 200_000
_XML_START = re.compile(r"\s*<(\?xml|!DOCTYPE|Flex)")
_JSON_START = re.compile(r'\s*(\{\s*["}]|\[\s*[{\]])')


def contents(path: Path, dialect: Dialect, scratch: Path) -> tuple[Table | list[Grid], list[str]]:
    """A table if the format names its columns, else the grids that may hold one. Also any notes."""
    path, form = unpack(path, scratch)
    # These two import large libraries, which most loads do without.
    if form == "parquet":
        from coimpact_py.reading.formats.parquet import read_parquet

        return read_parquet(path, scratch), []
    if form == "workbook":
        from coimpact_py.reading.formats.workbook import workbook_grids

        return workbook_grids(path, dialect, scratch), []

    path, notes = as_utf8(without_raw_data(path, scratch), dialect.encoding, scratch)
    with path.open(encoding="utf-8-sig") as file:
        opening = file.read(_OPENING_CHARACTERS)
    if _JSON_START.match(opening):
        return read_json(path, scratch), notes
    if MESSAGE_START.search(opening):
        return read_fix(path, scratch), notes
    if _XML_START.match(opening):
        return read_flex(path, scratch), notes
    if opening and not _ends_its_last_line(path):
        notes.append("the last line has no end, so the file may be cut off: check its last row")
    return delimited_grids(path, dialect, scratch), notes


def _ends_its_last_line(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(-1, os.SEEK_END)
        return file.read() in b"\n\r\x1a"
