"""A database keeps an instant and forgets its offset, so a date stored as one may be lost."""

from coimpact_py.reading.values.batch import Batch


def check_dates_kept_their_zone(batch: Batch, timezone: str) -> None:
    if batch.layout.timezone or not batch.sources[0].table.n_rows_in_source:
        return
    for name in (field.name for field in batch.fields("date") if field.name in batch.in_utc):
        for file, example in batch.rows(
            f"""select min(file), min(stamp) from (
                select file, try_cast("{name}" as timestamp) as stamp from written
            ) where stamp is not null
            -- One time of day, or two with daylight saving, that is midnight somewhere.
            having count(distinct stamp::time) <= 2 and bool_and(epoch(stamp) % 900 = 0)
                and bool_or(stamp::time != time '00:00' and (stamp + interval 14 hour)::date
                    != timezone($zone, timezone('UTC', stamp))::date)""",
            {"zone": timezone if name == "trade_date" else "UTC"},
        ):
            batch.refuse(
                file,
                f"{batch.mapping.describe(name)} holds instants such as {example} UTC, whose date "
                "depends on the zone that they were written in. Name that zone with an option "
                "such as `timezone: Asia/Tokyo`.",
            )
