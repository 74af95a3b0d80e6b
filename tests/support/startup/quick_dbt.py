"""Spares dbt work that no test reads, or that it would repeat for each model and each build.

No model's SQL changes, but DuckDB gets one thread. The installed demos run without any of this.
"""

import hashlib
import marshal
import os
import re
import threading
from functools import cache
from pathlib import Path

import parsedatetime
from dbt.adapters.duckdb.impl import DuckDBAdapter
from dbt.context.base import BaseContext
from dbt.context.providers import ModelContext
from dbt.contracts.graph.manifest import Manifest
from dbt.contracts.graph.nodes import ParsedNode
from dbt_common.clients import agate_helper
from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.events.base_types import DebugLevel
from dbt_common.events.event_manager import EventManager

_compile, _fire = MacroFuzzEnvironment.compile, EventManager.fire_event
_match, _macros = DuckDBAdapter._make_match, Manifest.get_macros_by_package
_namespace, _of_thread = ModelContext._build_namespace, threading.local()
_CACHE = Path(os.environ["XDG_CACHE_HOME"]) / "templates"
# dbt binds every macro anew, twice for each model. To call one of these would now be an error.
_UNUSED = re.compile(
    "seed|snapshot|functions|materialized_view|clone|external|"
    "incremental/(?!is_)|incremental_strategy|utils/(?!cast|safe_cast|data_types|literal|escape)"
)


def compile_once(environment, source):
    key = hashlib.sha256(f"{type(environment)}{environment.undefined}{source}".encode())
    path = _CACHE / key.hexdigest()
    if not path.exists():
        code = _compile(environment, source)
        draft = path.with_suffix(f".{os.getpid()}.{id(code)}")
        draft.write_bytes(marshal.dumps(code))
        draft.replace(path)
    return marshal.loads(path.read_bytes())


def fire_unless_debug(manager, event, *arguments, **options):
    if not isinstance(event, DebugLevel):
        _fire(manager, event, *arguments, **options)


def match_among_namesakes(adapter, relations, database, schema, identifier):
    namesakes = [each for each in relations if each.path.identifier.lower() == identifier.lower()]
    return _match(adapter, namesakes, database, schema, identifier)


@cache
def _is_used(package, path):
    return package not in ("dbt", "dbt_duckdb") or not _UNUSED.search(path)


def used_macros(manifest):
    return {
        package: {name: macro for name, macro in macros.items() if _is_used(package, macro.path)}
        for package, macros in _macros(manifest).items()
    }


def rebound_namespace(context):
    """A worker runs one model at a time, so each takes over the macros of the one before."""
    if type(context) is not ModelContext or threading.current_thread() is threading.main_thread():
        return _namespace(context)
    if context.search_package not in vars(_of_thread):
        vars(_of_thread)[context.search_package] = _namespace(context)
    namespace = vars(_of_thread)[context.search_package]
    for package in (namespace.global_project_namespace, *namespace.packages.values()):
        for macro in package.values():
            macro.context, macro.node = context._ctx, context.model
            macro.stack = context.macro_stack
    return namespace


def with_macros_at_once(context):
    names = BaseContext.to_dict(context)
    for layer in reversed(list(context.namespace._search_order())):
        names.update(layer)
    return names


_CACHE.mkdir(parents=True, exist_ok=True)
MacroFuzzEnvironment.compile = compile_once
DebugLevel.__init__ = lambda *_, **__: None
EventManager.fire_event = fire_unless_debug
DuckDBAdapter._make_match = match_among_namesakes
Manifest.get_macros_by_package = used_macros
ParsedNode.write_node = lambda *_: None  # Copies of the SQL, for people to read.
ModelContext._build_namespace = rebound_namespace
ModelContext.to_dict = with_macros_at_once
agate_helper.empty_table = cache(agate_helper.empty_table)
parsedatetime.Constants = cache(parsedatetime.Constants)
# The suite's workers fill the cores already, and DuckDB spends a fifth less on one thread.
os.sched_getaffinity = lambda _: {0}
