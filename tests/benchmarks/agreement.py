"""Check a warehouse against the pandas baseline's answers."""

from numpy.testing import assert_allclose

DAY_COLUMNS = ["n_metaorders", "net_phi", "gross_phi", "herfindahl", "rho", "normalized_return"]


def assert_agrees(warehouse, expected):
    def close(table, answer):
        # The absolute part is for correlations that are zero but for rounding.
        columns = list(answer.columns)
        assert_allclose(table[columns].astype(float), answer.astype(float), rtol=1e-9, atol=1e-13)

    funnel = warehouse.query("select reason, sum(n_excluded) as n from filter_funnel group by all")
    assert dict(zip(funnel.reason, funnel.n, strict=True)) == dict(expected["excluded"])
    close(warehouse.query("from stock_days order by 1, 2"), expected["stock_days"][DAY_COLUMNS])
    close(warehouse.query("from crowding_by_n order by 1"), expected["crowding_by_n"])
    close(warehouse.query("from ansatz_grid order by 1, 2"), expected["ansatz_grid"])
    curves = warehouse.query(
        "from impact_curves where curve in ('all', 'by_n', 'net_flow', 'net_flow_by_n')"
    ).set_index(["curve", "segment", "bin"])
    assert len(curves) == len(expected["impact_curves"])
    close(curves.loc[expected["impact_curves"].index], expected["impact_curves"])
