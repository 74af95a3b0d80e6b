"""The demo: a desk or a market with things to find, and whether they were found."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from coimpact_py.cli.markets import Seed
from coimpact_py.cli.options import Changes, Db, Verbose, opened, pairs
from coimpact_py.cli.printing import print_answers, print_findings, print_table, say
from coimpact_py.errors import InputError
from coimpact_py.progress import stderr_progress

if TYPE_CHECKING:
    from coimpact_py.warehouse.api import Warehouse


def demo(
    study: Annotated[
        bool, typer.Option("--study", help="The paper's study of a whole market, instead.")
    ] = False,
    symbols: Annotated[int | None, typer.Option(help="How many stocks.")] = None,
    days: Annotated[int | None, typer.Option(help="How many trading days.")] = None,
    seed: Seed = 0,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="The report. Default: named after the warehouse."),
    ] = None,
    changes: Changes = None,
    db: Db = None,
    verbose: Verbose = False,
) -> None:
    """Run a made-up desk's year through to its reports, and set planted beside found."""
    from coimpact_py.building.dbt_runner import parse_ahead, started_dbt
    from coimpact_py.cli import planted
    from coimpact_py.synthetic.desk import Desk
    from coimpact_py.synthetic.desk_files import write_desk
    from coimpact_py.synthetic.files import write_market
    from coimpact_py.warehouse.api import Warehouse

    path = Warehouse(db).path
    path = path.with_stem(f"{path.stem}-study") if study and db is None else path
    folder, report = path.with_name(f"{path.stem}-inputs"), output or path.with_suffix(".html")
    _refuse_other_data(Warehouse(path), folder)
    usual = planted.STUDY if study else Desk()
    symbols = usual.n_symbols if symbols is None else symbols
    days = usual.n_days if days is None else days
    with started_dbt():  # It gets ready while the files are made.
        parse_ahead()
        with stderr_progress(verbose) as progress:
            progress.step(f"Making a synthetic {'market' if study else 'desk'}")
            if study:
                market = replace(planted.STUDY, n_symbols=symbols, n_days=days, seed=seed)
                write_market(market, folder, progress=progress)
            else:
                desk = Desk(n_symbols=symbols, n_days=days, seed=seed)
                hidden = write_desk(desk, folder)
        with opened(path, verbose) as warehouse:
            warehouse.run(folder, pairs(changes, "--set"))

    warehouse = Warehouse(path)
    pages = {} if study else _write_pages(warehouse, report)
    warehouse.report(report, links={title: page.name for title, page in pages.items()})
    _print_results(warehouse, in_full=study or verbose)
    with warehouse.connect() as con:
        found = (
            planted.in_the_market(con, market) if study else planted.on_the_desk(con, desk, hidden)
        )
    print()
    print_table(["", "Planted", "Found"], found)
    print()
    left = {"Open this first": report, **pages, "the warehouse": path, "its input files": folder}
    for title, file in left.items():
        print(f"{title.capitalize() + ':':24}{file.absolute()}")


def _refuse_other_data(warehouse: "Warehouse", folder: Path) -> None:
    loads = warehouse.status()["loads"] if warehouse.path.exists() else []
    if any(not Path(load["path"]).is_relative_to(folder.resolve()) for load in loads):
        raise InputError(
            f"{warehouse.path} holds other data. Give the demo a file of its own, with --db."
        )


def _print_results(warehouse: "Warehouse", *, in_full: bool) -> None:
    from coimpact_py.answers.health import SYNTHETIC_NOTICE

    if in_full:
        print_findings(warehouse.status())
        return
    say(SYNTHETIC_NOTICE)
    print()
    print_answers(map(vars, warehouse.answers()), with_reasons=False)


def _write_pages(warehouse: "Warehouse", report: Path) -> dict[str, Path]:
    """A day's work: the last quarter, the dearest order, the open exceptions and tomorrow."""
    from coimpact_py.report.tables import write_csv

    pack, order, exceptions, plan = (
        report.with_name(f"{report.stem}-{name}")
        for name in ("pack.html", "order.html", "exceptions.csv", "plan.html")
    )
    orders = warehouse.query("from parent_orders order by total_cost desc")
    last = orders["trade_date"].max()
    warehouse.report(pack, period=f"{last.year}-Q{last.quarter}")
    warehouse.report(order, order=orders["order_id"][0])
    write_csv(warehouse.query("exceptions_to_review"), exceptions)
    basket = warehouse.query("""
        select symbol, if(row_number() over in_turn % 2 = 1, 'buy', 'sell') as side,
            round(mean_volume * 0.03 * row_number() over in_turn, -3) as quantity
        from symbols window in_turn as (order by symbol) limit 4""")
    warehouse.plan(basket, days=2, slices=30, output=plan)
    return {
        "the committee's pack": pack,
        "one order's page": order,
        "exceptions to review": exceptions,
        "a plan": plan,
    }
