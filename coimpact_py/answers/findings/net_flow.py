"""Does the market react to the net flow?"""

from coimpact_py.answers.findings.finding import Finding, Row, unmeasured, with_interval


def net_flow(fits: dict[str, Row]) -> Finding:
    question = "Does the market react to the net flow?"
    paper = "Yes: the best fit is α = 1 and δ = 0.5, with r² = 0.0035."
    free, net, added = fits["free"], fits["net_flow"], fits["additive"]
    if free["status"] == "ok":
        values = (("α", "alpha"), ("δ", "delta"), ("Y", "y_ratio"))
        listed = ", ".join(f"{symbol} = {with_interval(free, name)}" for symbol, name in values)
        detail = f"The free fit gives {listed}."
    else:
        detail = unmeasured("The free fit", free)
    if net["advantage"] is not None:
        detail += (
            f" Net flow has r² = {net['r_squared']:#.3g} and added impacts"
            f" {added['r_squared']:#.3g}; the gap is {abs(net['advantage']):.1f} standard errors."
        )
    if not (net["is_favoured"] or added["is_favoured"]):
        answer = "This data cannot tell net flow from added impacts."
        if abs(net["advantage"] or 0) > 2:
            leader = net if net["advantage"] > 0 else added
            detail += f" That gap decides nothing: {_why_no_verdict(leader)}."
        return Finding(question, answer, detail, paper, False, "cannot_tell")
    answer = "The data favours net flow over added impacts."
    expected = (1.0, 1.0)
    if added["is_favoured"]:
        answer = "No: the data favours added impacts over net flow."
        expected = free["delta_low"], free["delta_high"]
    if free["status"] == "ok" and (
        expected[1] < free["alpha_low"] or expected[0] > free["alpha_high"]
    ):
        detail += " Neither is exact: the interval of α leaves out the favoured one too."
    return Finding(question, answer, detail, paper)


def _why_no_verdict(leader: Row) -> str:
    if not leader["impact_detected"]:
        return "even the better fit finds no impact"
    if leader["y_ratio"] <= 0:
        return "in the better fit, prices move against the orders"
    return "there are too few dates to trust it"
