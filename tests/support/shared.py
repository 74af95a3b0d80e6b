"""A warehouse that is built once, and that tests only read."""

from functools import lru_cache

from coimpact_py import Warehouse
from coimpact_py.answers.queries import NEEDS_FUNCTIONS, ready_query
from coimpact_py.store.connection import attach_read_only

_kept_open = lru_cache(maxsize=3)(attach_read_only)


class Shared(Warehouse):
    """Opening the file takes longer than most queries do, so it stays open."""

    def _built(self):
        return _kept_open(self.path).cursor().execute("use coimpact")

    def _for_query(self, sql):
        is_plain = not ready_query(sql) and not NEEDS_FUNCTIONS.search(sql)
        return self._built() if is_plain else Warehouse(self.path)._for_query(sql)
