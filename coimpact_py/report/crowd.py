"""Figures of the crowd: its measured statistics, the models, and the models against the data."""

import numpy as np
import plotly.graph_objects as go

from coimpact_py.report.chart import GREY, INK, Chart
from coimpact_py.report.panel import (
    CROWD_SIZE,
    IMPACT,
    NEEDS_FIT,
    NEEDS_ORDERS,
    NEEDS_SEVERAL_N,
    SIZE,
    Panel,
    Query,
    Section,
)

_MODELS = {
    "square_root": ("square root", "dash"),
    "gaussian": ("Gaussian", "dot"),
    "sign_model": ("sign model (half-normal)", "dashdot"),
    "sign_model_observed": ("sign model (observed sizes)", "solid"),
}


def measured_section(query: Query) -> Section:
    # A rare N is mostly noise. It is shown only if no N is common.
    by_n = query("""
        from crowding_by_n
        where n_stock_days >= least(10, (select max(n_stock_days) // 10 from crowding_by_n))
        order by n_metaorders""")
    n, shared = by_n.n_metaorders, by_n[by_n.n_metaorders > 1]
    signs = Chart(CROWD_SIZE, "Sign correlation", y_scale="linear")
    signs.points("measured", shared.n_metaorders, shared.sign_correlation, shared.mean_rho_error)
    plateau = query("from market_statistics where statistic = 'sign_correlation_plateau'")
    signs.line("plateau", shared.n_metaorders, plateau.value.to_numpy(float)[0], 1, "dash")

    herfindahl = Chart(CROWD_SIZE, "Mean Herfindahl index ζ")
    herfindahl.points("measured", n, by_n.mean_herfindahl)
    herfindahl.line("independent sizes", n, by_n.independent_herfindahl, 1)
    herfindahl.line("equal sizes", n, 1 / n, GREY, "dot")

    spread = Chart(CROWD_SIZE, "Σ (fraction of volume)").points("measured", n, by_n.phi_std)
    large = by_n[n >= 10]
    spread.line(
        "1/N",
        large.n_metaorders,
        (large.phi_std * large.n_metaorders).median() / large.n_metaorders,
        1,
        "dash",
    )
    crossover = Chart(CROWD_SIZE, "φ* (fraction of volume)")
    crossover.points("measured", shared.n_metaorders, shared.crossover_phi)
    return Section(
        "crowd",
        "The crowd",
        "What the other metaorders on a stock-day are like. Values of N with few stock-days are "
        "left to the table.",
        [
            Panel(
                "sign_correlation",
                "Sign correlation by N",
                "Above zero, investors tend to trade the same way. The paper's falls to 0.025.",
                "crowding_by_n, market_statistics",
                signs.figure(),
                NEEDS_SEVERAL_N,
            ),
            Panel(
                "herfindahl",
                "Does one order dominate?",
                "Points on the solid line mean that sizes on a day are independent of one another.",
                "crowding_by_n",
                herfindahl.figure(),
                NEEDS_SEVERAL_N,
            ),
            Panel(
                "phi_std",
                "Spread of sizes by N",
                "In the paper, Σ falls as 1/N beyond N = 10: more orders, each smaller.",
                "crowding_by_n",
                spread.figure(),
                NEEDS_SEVERAL_N,
            ),
            Panel(
                "crossover",
                "Crossover size by N",
                "Orders below φ* = Σ√(N−1) are lost in the crowd, and their impact is linear.",
                "crowding_by_n",
                crossover.figure(),
                NEEDS_SEVERAL_N,
            ),
        ],
    )


def theory_section(query: Query) -> Section:
    is_measured = len(query("from market_statistics where statistic = 'phi_std' and value > 0"))
    intercepts = query("from theory_curves where curve = 'intercept_by_correlation' order by all")
    intercept = Chart("Sign correlation", "I₀ / Y", "linear", "linear")
    intercept.line("N = 5", intercepts.correlation, intercepts.normalized_impact, 0)
    points = query("from theory_curves where curve = 'rescaled_gaussian' order by phi")
    rescaled = Chart("φ / Σ√(N−1)", "Rescaled impact").mark(1, " crossover")
    rescaled.line("Gaussian", points.phi, points.normalized_impact, 0)
    rescaled.line("square root", points.phi, np.sqrt(points.phi), INK, "dash")
    panels = [
        (
            "gaussian_by_n",
            "Independent Gaussian orders",
            "The crowd turns the square root linear for small orders, and adds no intercept.",
            _theory(query, "gaussian_by_n", "n_metaorders", "N"),
        ),
        (
            "rescaled_gaussian",
            "The rescaled Gaussian curve",
            "Every N collapses onto this one curve, linear on the left and a root on the right.",
            rescaled.figure(),
        ),
        (
            "sign_model_by_n",
            "Correlated signs, by N",
            "At a correlation of only 0.01, the curves level off: a tiny order is not free.",
            _theory(query, "sign_model_by_n", "n_metaorders", "N"),
        ),
        (
            "sign_model_by_correlation",
            "Correlated signs, by correlation",
            "At N = 5, the floor rises with the correlation C.",
            _theory(query, "sign_model_by_correlation", "correlation", "C"),
        ),
        (
            "intercept",
            "The intercept",
            "I₀, the impact of a vanishing order at N = 5, starts out linear in the correlation.",
            intercept.figure(),
        ),
    ]
    return Section(
        "theory",
        "What the models predict",
        "These curves are computed, not measured. They take the spread of sizes Σ from "
        + ("the data." if is_measured else "the paper, since the data gives none."),
        [Panel(name, title, text, "theory_curves", figure) for name, title, text, figure in panels],
    )


def comparison_section(query: Query) -> Section:
    segments = {
        "all": ("all", "All metaorders"),
        "correlated": ("by_rho", "Days with correlated signs, 2 ≤ N ≤ 10"),
        "uncorrelated": ("by_rho", "Days with uncorrelated signs, 2 ≤ N ≤ 10"),
    }
    return Section(
        "models",
        "Models against the data",
        "Each model is calibrated on the orders, and takes only Y from the returns. A model "
        "describes the data if its line stays within the bars, above all at small sizes.",
        [_comparison(query, segment, *rest) for segment, rest in segments.items()],
    )


def _theory(query: Query, curve: str, parameter: str, symbol: str) -> go.Figure | None:
    points = query(f"from theory_curves where curve = '{curve}' order by phi")
    chart = Chart(SIZE, "Impact / Y")
    for colour, (value, part) in enumerate(points.groupby(parameter)):
        chart.line(f"{symbol} = {value}", part.phi, part.normalized_impact, colour)
    return chart.line(
        "alone", points.phi.unique(), np.sqrt(points.phi.unique()), INK, "dash"
    ).figure()


def _comparison(query: Query, segment: str, curve: str, title: str) -> Panel:
    which = f"curve = '{curve}' and segment = '{segment}'"
    bins = query(f"from model_vs_data where {which} and model_impact is not null order by bin")
    is_fitted = len(query("from impact_law where model_y_ratio is not null")) > 0
    measured = bins.drop_duplicates("bin")
    chart = Chart(SIZE, IMPACT, y_scale="signed_log")
    errors = measured.clustered_standard_error
    chart.points("measured", measured.mean_abs_phi, measured.impact, errors, INK)
    for colour, (model, (name, dash)) in enumerate(_MODELS.items()):
        part = bins[bins.model == model]
        chart.line(name, part.mean_abs_phi, part.model_impact, (3 - colour), dash)

    verdicts = query(f"from model_fits where {which}")
    sentences = [
        f"{opening}: {', '.join(names)}."
        for verdict, opening in (("consistent", "Not rejected"), ("rejected", "Rejected"))
        if (names := [_MODELS[m][0] for m in verdicts.model[verdicts.verdict == verdict]])
    ]
    needs = NEEDS_ORDERS if segment == "all" else f"more {segment} stock-days with 2 ≤ N ≤ 10"
    return Panel(
        f"model_vs_{segment}",
        title,
        " ".join(sentences) or "There are too few dates or bins to test the models.",
        "model_vs_data, model_fits",
        chart.figure() if is_fitted else None,
        needs if is_fitted else NEEDS_FIT,
    )
