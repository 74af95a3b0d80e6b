"""A warehouse that is built once, and that tests only read."""

from contextlib import nullcontext
from functools import lru_cache

from coimpact_py import Warehouse
from coimpact_py.answers.queries import NEEDS_FUNCTIONS, ready_query
from coimpact_py.store.connection import attach_read_only

_kept_open = lru_cache(maxsize=3)(attach_read_only)


class Shared(Warehouse):
    def _for_query(self, sql):
        """Opening the file takes longer than most queries do."""
        is_plain = not ready_query(sql) and not NEEDS_FUNCTIONS.search(sql)
        return nullcontext(_kept_open(self.path)) if is_plain else super()._for_query(sql)
