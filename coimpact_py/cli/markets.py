"""The command that writes a synthetic market."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from coimpact_py.cli.printing import say
from coimpact_py.progress import stderr_progress
from coimpact_py.synthetic.market import Market

Symbols = Annotated[int, typer.Option(help="How many stocks.")]
Days = Annotated[int, typer.Option(help="How many trading days.")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same market.")]


def synth(
    folder: Annotated[Path, typer.Argument(help="A new or empty folder.")],
    symbols: Symbols = Market.n_symbols,
    days: Days = Market.n_days,
    seed: Seed = Market.seed,
    alpha: Annotated[float, typer.Option(help="1 is net flow; δ is added impacts.")] = Market.alpha,
    delta: Annotated[float, typer.Option(help="The impact exponent.")] = Market.delta,
    y_ratio: Annotated[float, typer.Option(help="The prefactor Y.")] = Market.y_ratio,
    sign_correlation: Annotated[float, typer.Option(help="At large N.")] = Market.sign_correlation,
    extra_sign_correlation: Annotated[
        float, typer.Option(help="Added at N = 2, fading as N grows.")
    ] = Market.extra_sign_correlation,
    sizes: Literal["power_law", "half_normal", "desk"] = Market.sizes,
    noise: Annotated[float, typer.Option(help="1 is realistic; 0 is none.")] = Market.noise,
    episode_share: Annotated[
        float, typer.Option(help="The share of stock-days with a one-sided crowd.")
    ] = Market.episode_share,
    file_format: Annotated[
        Literal["metaorders", "executions", "orders", "ancerno", "fix"],
        typer.Option("--format", help="`orders` is parents, fills and minute bars: keep it small."),
    ] = "metaorders",
    fills_per_order: int = 3,
    db: Annotated[Path | None, typer.Option(help="Not used: synth writes files only.")] = None,
    prices: Annotated[
        Literal["path", "daily"],
        typer.Option(help="`daily` is quicker, and has no arrival prices."),
    ] = "path",
    chase_stock: Annotated[
        float, typer.Option(help="The share of orders that follow the stock's move so far.")
    ] = Market.chase_stock,
    chase_market: Annotated[
        float, typer.Option(help="The share of orders that follow the day's market move.")
    ] = Market.chase_market,
    hidden_share: Annotated[
        float, typer.Option(help="The share of the crowd that moves prices and is in no file.")
    ] = Market.hidden_share,
    broker_cost_bps: Annotated[
        float, typer.Option(help="What DESK000's fills cost beyond the other brokers'.")
    ] = Market.broker_cost_bps,
    flow_persistence: Annotated[
        float, typer.Option(help="The correlation of a stock's net side with its last.")
    ] = Market.flow_persistence,
    lasting_share: Annotated[
        float, typer.Option(help="The share of a day's impact that stays.")
    ] = Market.lasting_share,
    limit_share: Annotated[
        float, typer.Option(help="The share of orders that have a limit price.")
    ] = Market.limit_share,
    limit_distance: Annotated[
        float, typer.Option(help="From arrival to the limit, in daily standard deviations.")
    ] = Market.limit_distance,
    limit_kind: Annotated[
        Literal["stop", "rest"],
        typer.Option(help="At its limit, an order stops for good, or waits."),
    ] = Market.limit_kind,
    passive_share: Annotated[
        float, typer.Option(help="The share that wait for a better price, and may get no fill.")
    ] = Market.passive_share,
    quitter_limit: Annotated[
        float, typer.Option(help="DESK001 gives up this many daily deviations away.")
    ] = Market.quitter_limit,
    drift: Annotated[
        float, typer.Option(help="Orders know this much: ranges a day, over the root of size.")
    ] = Market.drift,
    close_share: Annotated[
        float, typer.Option(help="The share of peak impact that is left once an order ends.")
    ] = Market.close_share,
    parent_share: Annotated[
        float, typer.Option(help="The share of orders that are worked over several days.")
    ] = Market.parent_share,
    parent_days: Annotated[
        int, typer.Option(help="How many days those take.")
    ] = Market.parent_days,
    keep_per_day: Annotated[
        float, typer.Option(help="The share of past flow that the price still feels next day.")
    ] = Market.keep_per_day,
    spread_bps: Annotated[
        float, typer.Option(help="The median stock's bid-ask spread.")
    ] = Market.spread_bps,
    hidden_as_flows: Annotated[
        bool, typer.Option(help="Write the hidden crowd's daily totals under flows/.")
    ] = Market.hidden_as_flows,
    max_orders: Annotated[
        int, typer.Option(help="The most orders in one stock on one day.")
    ] = Market.max_orders,
    activity: Annotated[
        float, typer.Option(help="The chance that a stock has orders on a day.")
    ] = Market.activity,
    brokers: Annotated[int, typer.Option(help="How many brokers.")] = Market.n_brokers,
) -> None:
    """Write a synthetic market with a planted law, as monthly input files."""
    from coimpact_py.synthetic.files import write_market

    market = Market(
        n_symbols=symbols,
        n_days=days,
        seed=seed,
        alpha=alpha,
        delta=delta,
        y_ratio=y_ratio,
        sign_correlation=sign_correlation,
        extra_sign_correlation=extra_sign_correlation,
        sizes=sizes,
        noise=noise,
        episode_share=episode_share,
        prices=prices,
        chase_stock=chase_stock,
        chase_market=chase_market,
        hidden_share=hidden_share,
        broker_cost_bps=broker_cost_bps,
        flow_persistence=flow_persistence,
        lasting_share=lasting_share,
        limit_share=limit_share,
        limit_distance=limit_distance,
        limit_kind=limit_kind,
        passive_share=passive_share,
        quitter_limit=quitter_limit,
        drift=drift,
        close_share=close_share,
        parent_share=parent_share,
        parent_days=parent_days,
        keep_per_day=keep_per_day,
        spread_bps=spread_bps,
        hidden_as_flows=hidden_as_flows,
        max_orders=max_orders,
        activity=activity,
        n_brokers=brokers,
    )
    with stderr_progress() as progress:
        write_market(market, folder, file_format, fills_per_order, progress)
    say(f"Wrote a synthetic market to {folder}. `coimpact run` takes that folder.")
