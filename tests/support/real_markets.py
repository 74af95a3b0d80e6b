"""The public market that needs layouts of its own."""

from tests.support.desk import write


def build_nepse(warehouse, files, scratch):
    trades = files / "trades"
    for side, member in (("buy", "buyerMemberId"), ("sell", "sellerMemberId")):
        layout = write(
            scratch / f"{side}.yml",
            "columns:",
            f"  side: {{constant: {side}}}",
            f"  broker: {member}",
            "  quantity: contractQuantity",
            "  price: contractRate",
            "  execution_id: contractId",
        )
        warehouse.load("executions", trades, layout=layout)
    tape = write(scratch / "tape.yml", "columns: {volume: contractQuantity, price: contractRate}")
    warehouse.load("intraday", trades, layout=tape)
    warehouse.load("bars", files / "bars")
    warehouse.build({"timezone": "Asia/Kathmandu"})
