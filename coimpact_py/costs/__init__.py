"""What an order will cost, from a calibrated law and crowd. Nothing here knows a database."""
