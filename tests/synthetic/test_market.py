import tracemalloc

import numpy as np
import pandas as pd
import pytest
import simplefix

from coimpact_py.errors import InputError
from coimpact_py.synthetic.files import write_market
from coimpact_py.synthetic.market import Market
from coimpact_py.synthetic.tables import generate
from tests.benchmarks import baseline
from tests.support.markets import PLANTED


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.csv")}


def test_a_seed_gives_the_same_files_and_another_does_not(tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        write_market(Market(n_symbols=5, n_days=30, seed=seed), tmp_path / name)
    assert contents(tmp_path / "a") == contents(tmp_path / "b") != contents(tmp_path / "c")


def test_each_filter_catches_exactly_the_rows_planted_for_it(tmp_path):
    market = Market(n_symbols=200, n_days=30)
    write_market(market, tmp_path)
    flaws = pd.concat(chunk.orders for chunk in generate(market)).flaw
    assert list(baseline.judge(*baseline.read_market(tmp_path)).reason) == list(flaws)
    assert flaws.nunique() == 8


def test_the_statistics_are_near_the_papers_and_the_correlation_is_as_planted(market):
    value = market.query("from market_statistics").set_index("statistic").value
    assert value.mean_n == pytest.approx(5, rel=0.05)
    assert value.phi_std == pytest.approx(0.008, rel=0.25)
    assert value.phi_std_exponent == pytest.approx(-1, abs=0.2)
    assert value.participation_exponent == pytest.approx(-0.832, abs=0.06)
    assert value.duration_exponent == pytest.approx(-0.954, abs=0.02)
    by_n = market.query("from crowding_by_n where n_metaorders between 2 and 20")
    planted = by_n.n_metaorders.map(PLANTED["square_root"].sign_correlation_at)
    assert (np.abs(by_n.sign_correlation - planted) < 4 * by_n.mean_rho_error).all()


def test_memory_does_not_grow_with_the_history():
    def peak(n_days):
        tracemalloc.start()
        for _ in generate(Market(n_symbols=100, n_days=n_days)):
            pass
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    assert peak(500) < 1.5 * peak(50)


def test_the_fix_messages_are_well_formed(tmp_path):
    write_market(Market(n_symbols=3, n_days=2), tmp_path, "fix")
    line = next((tmp_path / "executions").iterdir()).read_bytes().splitlines()[0]
    parser = simplefix.FixParser()
    parser.append_buffer(line)
    assert parser.get_message().encode() == line


def test_a_folder_with_other_files_is_left_alone(tmp_path):
    (tmp_path / "mine.csv").write_text("mine")
    with pytest.raises(InputError, match="already holds other files"):
        write_market(Market(n_symbols=1, n_days=1), tmp_path)
