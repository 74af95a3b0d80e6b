"""Limits on input. All lie well above real use; past one, the file is refused at once."""

MAX_LINE_BYTES = 1_000_000
MAX_COLUMNS = 2_000
MAX_TITLE_ROWS = 100
MAX_METAORDERS_PER_STOCK_DAY = 100_000
# An archive may unpack to whichever of these two is larger.
MAX_UNPACKED_BYTES = 256_000_000
MAX_UNPACKED_RATIO = 100
# Workbooks and JSON documents (but not JSON Lines) are parsed whole, in memory.
MAX_DOCUMENT_BYTES = 200_000_000
MAX_SHEET_CELLS = 25_000_000
MAX_LAYOUT_BYTES = 100_000
DEFAULT_MAX_BAD_ROWS = 0.01

# A plan's length, and the most of a day's volume that a plan and a stressed sale may take.
DEFAULT_DAYS = 5
DEFAULT_PLAN_CAP = 0.3
DEFAULT_STRESS_CAP = 0.2
