description: A Schwab account's transaction history. Dividends, transfers and options are filtered.
kind: metaorders
recognise: [Date, Action, Symbol, Quantity, Fees & Comm]
date_order: mdy
decimal: point
columns:
  commission: Fees & Comm
