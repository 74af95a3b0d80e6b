"""Exchanges' sessions, with what the exchange-calendars package lacks."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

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
    2: "XDUB XSWX",
    5: "XLON XETR XFRA XPAR XAMS XBRU XLIS XOSL XMIL XMAD XWBO XBUD XBOM",
    6: "XSES",
    10: "XHKG XSAU XIST XBKK XTAE",
    12: "XASX",
    15: "XNZE XIDX XMOS",  # Moscow's once ended ten minutes sooner, with no trading after it.
}
_AUCTION_SINCE = {"XBOM": date(2026, 8, 3)}
# Each holds from its date on.
_LUNCHES = {
    "XSES": {date.min: "12:30 14:00", date(2011, 8, 1): "", date(2017, 11, 13): "12:00 13:00"},
    "XKLS": {date.min: "12:30 14:30"},
    "XBKK": {date.min: "12:30 14:30", date(2024, 3, 25): "12:30 14:00"},
    "XIDX": {date.min: "12:00 13:30"},
}
_FRIDAY_LUNCHES = {"XIDX": "11:30 14:00"}
_FRIDAY = 4
# To keep step with New York, these open and close so many hours sooner in its summer time.
_WITH_NEW_YORK = {"XMEX": (date.min, 1, 1), "BVMF": (date(2019, 11, 4), 0, 1)}


class Session(NamedTuple):
    """In local time. A holiday, or a day that the calendar does not reach, has the usual hours."""

    trade_date: date
    is_holiday: bool
    opens_at: datetime
    closes_at: datetime
    break_starts_at: datetime | None
    break_ends_at: datetime | None
    auction_ends_at: datetime


@cache  # One takes half a second to make, and the package keeps only an exchange's last.
def calendar_of(mic: str, **span: str) -> Any:
    """The exchange's calendar, from `start` to `end` if they are given. None if it is unknown."""
    import exchange_calendars  # Slow to import.

    name = _CALENDARS.get(mic, mic)
    is_known = name in exchange_calendars.get_calendar_names()
    return exchange_calendars.get_calendar(name, **span) if is_known else None


def sessions_of(mic: str, first: date, last: date) -> Iterator[Session]:
    """One for every date from the first to the last."""
    usual = calendar_of(mic)
    low, high = usual.bound_min(), usual.bound_max()
    start = max(first, low.date()) if low is not None else first
    end = min(last, high.date()) if high is not None else last
    hours = {}
    if start <= end:
        covering = usual
        if start < usual.first_session.date() or end > usual.last_session.date():
            # The package refuses a span with no session in it.
            covering = calendar_of(mic, start=str(min(start, end - timedelta(30))), end=str(end))
        schedule = covering.schedule.truncate(str(start), str(end))
        local = schedule[["open", "close", "break_start", "break_end"]].map(
            lambda utc: utc.tz_convert(usual.tz).tz_localize(None), na_action="ignore"
        )
        hours = {
            day.date(): [moment if moment == moment else None for moment in moments]
            for day, *moments in local.itertuples()
        }
    kinds = ("open", "close", "break_start", "break_end")
    clocks = [times and times[-1][1] for times in (getattr(usual, f"{k}_times") for k in kinds)]
    for day in (first + timedelta(n) for n in range((last - first).days + 1)):
        regular = [datetime.combine(day, clock) if clock else None for clock in clocks]
        is_holiday = start <= day <= end and day not in hours
        yield _corrected(usual, day, is_holiday, *hours.get(day, regular))


def _corrected(calendar: Any, day: date, is_holiday: bool, *moments: Any) -> Session:
    name, (opens, closes, *lunch) = calendar.name, moments
    since, *hours_sooner = _WITH_NEW_YORK.get(name, (date.max, 0, 0))
    noon = datetime.combine(day, time(12))
    if day >= since and ZoneInfo("America/New_York").dst(noon) and not calendar.tz.dst(noon):
        opens -= timedelta(hours=hours_sooner[0])
        closes -= timedelta(hours=hours_sooner[1])
    known = [clocks for start, clocks in _LUNCHES.get(name, {}).items() if start <= day]
    known += [_FRIDAY_LUNCHES[name]] if name in _FRIDAY_LUNCHES and day.weekday() == _FRIDAY else []
    if known and known[-1]:
        span = [datetime.combine(day, time.fromisoformat(clock)) for clock in known[-1].split()]
        lunch = span if span[1] < closes else lunch
    minutes = (n for n, names in _AUCTION_MINUTES.items() if name in names.split())
    auction = timedelta(minutes=next(minutes, 0) * (day >= _AUCTION_SINCE.get(name, date.min)))
    return Session(day, is_holiday, opens, closes, lunch[0], lunch[1], closes + auction)
