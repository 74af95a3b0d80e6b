"""The first promise: what was once released keeps working."""

import re
import shutil
from functools import reduce
from importlib import import_module
from pathlib import Path

import duckdb
import pytest

from coimpact_py.moved import MOVED
from tests.promises.surface import offered, parameters
from tests.support.commands import dbt

HERE = Path(__file__).parent
RELEASED = (HERE / "released.txt").read_text("utf-8").splitlines()
# Plumbing that a redesign made useless. No released doc, test or dbt model imported it.
RETIRED = {
    "Ledger.record_replacements",
    "read_delimited",
    "read_workbook",
    "split_header",
    "title_lines",
}


def accepts(now, then):
    """Whether every call that the old parameters allowed is still a good call."""

    def named(listed):
        return {text.strip("!="): text for text in listed}

    now, then = named(now), named(then)
    by_position = [name for name, text in then.items() if not text.startswith(("!", "**"))]
    return (
        list(now)[: len(by_position)] == by_position
        and not any(now[name].startswith("!") for name in by_position)
        and then.keys() <= now.keys()
        and all(
            text.endswith("=") or text.startswith("*") or not then.get(name, "=").endswith("=")
            for name, text in now.items()
        )
    )


def is_kept(line):
    module, path, listed = re.fullmatch(r"python (.+):([\w.]+)(?:\((.*)\))?", line).groups()
    try:
        thing = reduce(getattr, path.split("."), import_module(module))
    except (ImportError, AttributeError):
        return False
    return listed is None or accepts(parameters(thing), listed.split(", ") if listed else [])


def test_every_released_command_setting_option_key_and_column_is_offered(market):
    promised = {line for line in RELEASED if not line.startswith("python ")}
    assert len(promised) > 700
    assert sorted(promised - offered(market)) == []


def test_every_released_python_name_imports_and_takes_its_arguments():
    lines = [line for line in RELEASED if line.startswith("python ")]
    gone = {re.split(r"[:(]", line)[1] for line in lines if not is_kept(line)}
    assert gone == RETIRED
    protected = re.compile(r"python coimpact_py(:|\.(theory|fits|costs|synthetic))")
    assert [line for line in lines if protected.match(line) and not is_kept(line)] == []


@pytest.mark.parametrize("old", MOVED)
def test_what_moved_is_the_same_object(old):
    homes = [vars(import_module(f"coimpact_py.{name}")) for name in MOVED[old].split()]
    for name, thing in vars(import_module(f"coimpact_py.{old}")).items():
        assert name.startswith("__") or any(home.get(name) is thing for home in homes), name


@pytest.mark.parametrize(
    ("now", "is_accepted"),
    [
        ("a, b=, !c=", True),
        ("a, b=, d=, c=", True),
        ("a=, b=, !c=, **more", True),
        ("a, !c=", False),
        ("b=, a=, !c=", False),
        ("a, b, !c=", False),
        ("a, !b=, !c=", False),
        ("a, b=, !c=, !d", False),
    ],
)
def test_a_signature_may_only_grow(now, is_accepted):
    assert accepts(now.split(", "), ["a", "b=", "!c="]) == is_accepted


def test_a_copy_of_the_released_profile_still_works(one_row, copy_of, tmp_path):
    shutil.copy(HERE / "profiles.yml", tmp_path)
    output = dbt(copy_of(one_row), "run", "--select", "theory_curves", profiles=tmp_path)
    assert re.search(r"OK created sql \w*table model main.theory_curves", output)


def test_totals_by_a_sql_condition_agree_with_the_summary(priced):
    from coimpact_py.answers.findings.paid import paid, totals
    from coimpact_py.report.page import BY_MONTH

    row = priced.query("""from cost_summary
        where name = 'DESK000' and dimension = 'broker' and measure = 'arrival'""").iloc[0]
    with duckdb.connect(priced.path, read_only=True) as con:
        (total,) = totals(con, "broker = 'DESK000'")
        assert paid(con, "broker = 'DESK000'").answer.startswith(f"{row.bps:.1f} basis points")
        assert len(totals(con, period=BY_MONTH)) == 12
    found = [total[name] for name in ("bps", "error", "cost", "n_orders")]
    assert found == pytest.approx([row.bps, row.error_bps, row.money, row.n_orders])
