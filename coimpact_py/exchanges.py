"""What the exchange-calendars package lacks: sister exchanges, and closing auctions."""

from datetime import timedelta
from typing import Any

# Segments and sister exchanges, under the MIC whose hours and holidays they keep.
_SHARING = {
    "XNYS": "XNGS XNMS XNCM XBOS XPSX XCIS XCHI BATY EDGA EDGX IEXG MEMX EPRL LTSE",
    "XTSE": "XCNQ NEOE",
    "XLON": "AIMX",
    "XETR": "XETA XETB",
    "XPAR": "ALXP XMLI",
    "XMIL": "MTAA ETFP EXGM",
    "XMAD": "BMEX XMCE",
    "XSWX": "XVTX",
    "XSTO": "SSME FNSE",
    "XOSL": "XOAS MERK",
    "ASEX": "XATH",
    "XMOS": "MISX",
    "XBOM": "XNSE",
    "XSHG": "XSHE XSSC XSEC BJSE",
    "XHKG": "XGEM",
    "XKRX": "XKOS",
    "XTAI": "ROCO",
    "XTKS": "XJPX",
    "XASX": "CHIA",
    "BVMF": "XBSP",
}
_CALENDARS = {mic: calendar for calendar, mics in _SHARING.items() for mic in mics.split()}
# Where the calendar's close ends continuous trading, the minutes until the auction has printed.
_AUCTION_MINUTES = {
    2: "XDUB",
    5: "XLON XETR XFRA XPAR XAMS XBRU XLIS XOSL XMIL XMAD XWBO XBUD",
    6: "XSES",
    10: "XHKG XSAU XIST XBKK XIDX",
    12: "XASX",
}


def calendar_of(mic: str, **span: str) -> Any:
    """The exchange's calendar, from `start` to `end` if they are given. None if it is unknown."""
    import exchange_calendars  # Slow to import.

    name = _CALENDARS.get(mic, mic)
    is_known = name in exchange_calendars.get_calendar_names()
    return exchange_calendars.get_calendar(name, **span) if is_known else None


def auction_length(calendar: Any) -> timedelta:
    minutes = (n for n, names in _AUCTION_MINUTES.items() if calendar.name in names.split())
    return timedelta(minutes=next(minutes, 0))
