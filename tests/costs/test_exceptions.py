"""A morning's exceptions, and their sign-offs."""

import pandas as pd

PLANTED = {"fill_off_market", "fill_through_limit", "overfilled_order"}


def test_only_the_planted_exceptions_are_listed_and_each_once(quarter):
    found = quarter.query("exceptions_to_review")
    by_luck = found.rule == "far_outside_range"
    assert sorted(found.rule[~by_luck]) == sorted(PLANTED)
    assert by_luck.sum() <= 2
    assert not found.is_held_out.any()


def test_a_sign_off_survives_a_rebuild_until_its_order_changes(quarter, reviewed_quarter, tmp_path):
    warehouse = reviewed_quarter
    sheet = quarter.query("exceptions_to_review").set_index("rule")
    now = warehouse.query("from exceptions").set_index("rule").loc[sorted(PLANTED)]
    assert list(now.is_open) == [False, True, True]
    assert list(now.exception_id == sheet.exception_id[now.index]) == [True, False, True]
    paid = "select bps from cost_summary where name = 'all' order by measure"
    pd.testing.assert_frame_equal(warehouse.query(paid), quarter.query(paid), rtol=1e-6)
    pack = warehouse.report(tmp_path / "pack.html", period="2023")
    assert "&lt;b&gt;seen" in pack.read_text("utf-8")
