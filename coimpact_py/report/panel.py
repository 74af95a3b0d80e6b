"""What the page is made of."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go

Query = Callable[[str], pd.DataFrame]

SIZE = "Order size |φ| (fraction of the day's volume)"
CROWD_SIZE = "Metaorders on the stock-day, N"
IMPACT = "Impact (σ)"
NEEDS_ORDERS = "more kept metaorders: orders with daily bars that pass the filters"
NEEDS_CROWDS = "stock-days with two or more kept metaorders"
NEEDS_SEVERAL_N = "stock-days with several different numbers of kept metaorders"
NEEDS_VOLUME = "interval_volume on the orders, or their times with intraday volume"
NEEDS_FIT = "a fitted Y, from at least 5 dates and 30 stock-days"


@dataclass(frozen=True)
class Panel:
    """A figure, or else the input that it lacks."""

    name: str
    title: str
    caption: str
    tables: str
    figure: go.Figure | None
    needs: str = NEEDS_ORDERS
    objection: str = ""  # whatever undermines it


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    introduction: str
    panels: list[Panel]
    objection: str = ""

    @property
    def drawn(self) -> list[Panel]:
        return [panel for panel in self.panels if panel.figure is not None]
