-- Reads each distinct date or time in `unusual` (file, field, is_time, text).
-- A date such as 03/04/2024 gets one reading per order, and the whole file decides between them.
create or replace temp table readings as
with lowered as (
    select
        *,
        -- A late booking is written "booked as of traded". A leap second ends its minute.
        regexp_replace(
            regexp_replace(lower(narrow_identifier(text)), '^.* as of ', ''), ':59:60([.,]\d+)?', ':59:59.999999'
        ) as plain
    from unusual
),

-- Bare numbers are rewritten as ISO text: Unix times, Excel serials, and digits run together.
spelled as (
    select
        *,
        case
            when regexp_full_match(plain, '\d{10}(\.\d+)?|\d{13}|\d{16}|\d{19}')
                then make_timestamp(try_cast(rpad(replace(plain, '.', ''), 16, '0') as bigint))::varchar || 'z'
            when regexp_full_match(plain, if(is_time, '[3-6]\d{4}[.,]\d+', '[3-6]\d{4}([.,]\d+)?'))
                then (
                    timestamp '1899-12-30' + to_days(getvariable('serial_shift'))
                    + to_seconds(round(try_cast(replace(plain, ',', '.') as double) * 86400))
                )::varchar
            when is_time and regexp_full_match(plain, '0[.,]\d{3,}')
                then (time '00:00' + to_seconds(round(try_cast(replace(plain, ',', '.') as double) * 86400)))::varchar
            when is_time and regexp_full_match(plain, '\d{6}|[7-9]\d{4}')
                then regexp_replace(plain, '(\d\d)(\d\d)$', ':\1:\2')
            when is_time and regexp_full_match(plain, '\d{3,4}')
                then regexp_replace(plain, '(\d\d)$', ':\1')
            else regexp_replace(plain, '^(\d{8}|\d{4}-\d\d-\d\d)[t _;,-]*(\d\d)(\d\d)(\d\d)', '\1 \2:\3:\4')
        end as spelling
    from lowered
),

split as (
    select
        *,
        regexp_extract(
            spelling,
            '^(?:(.*?)(?:,? at |[,;]? |[t_:;,-]))??(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,:](\d+))?)?'
            || ' ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|est|edt)? ?(?:([-+])(\d\d?):?(\d\d)?)?$',
            ['date', 'hour', 'minute', 'second', 'fraction', 'half', 'zone', 'way', 'zh', 'zm']
        ) as part
    from spelled
),

clocked as (
    select
        *,
        if(part.hour = '', spelling, part.date) as date_text,
        try_cast(part.hour as integer) as hour,
        try_cast(
            case
                when part.half = '' then hour
                when hour <= 12 then hour % 12 + if(part.half = 'p', 12, 0)
            end || ':' || part.minute || ':' || if(part.second = '', '0', part.second)
            || '.' || rpad(part.fraction, 6, '0') as time
        ) as clock,
        case
            when part.way != ''
                then
                    if(part.way = '-', -1, 1)
                    * (try_cast(part.zh as integer) * 3600 + coalesce(try_cast(part.zm as integer), 0) * 60)
            when part.zone = 'est' then -5 * 3600
            when part.zone = 'edt' then -4 * 3600
            when part.zone != '' then 0
        end as utc_offset
    from split
),

worded as (
    select
        *,
        regexp_extract_all(
            regexp_replace(
                regexp_replace(
                    regexp_replace(date_text, '^((?:19|20)\d\d)(0\d|1[0-2])(\d\d)$', '\1-\2-\3'),
                    '^(\d\d)(\d\d)(\d{4})$', '\1/\2/\3'
                ),
                '^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(\d)(?:st|nd|rd|th)\b| of|[年月日]', '\1 ', 'g'
            ),
            '\d+|\pL+'
        ) as words
    from clocked
),

dated as (
    select
        *,
        if(len(words) = 3, words[1], null) as a,
        words[2] as b,
        words[3] as c,
        case
            when length(a) = 4 and month_number(a) is null
                then calendar_day(a, coalesce(month_number(b), b), c)
            when month_number(b) is not null then calendar_day(c, month_number(b), a)
            when month_number(a) is not null then calendar_day(c, month_number(a), b)
        end as certain
    from worded
)

select
    file,
    field,
    text,
    clock,
    utc_offset,
    certain,
    if(certain is null, calendar_day(c, b, a), null) as dmy,
    if(certain is null, calendar_day(c, a, b), null) as mdy,
    if(certain is null, calendar_day(a, b, c), null) as ymd,
    date_text != '' as has_date,
    part.hour != '' as has_clock,
    regexp_extract(date_text, '[./-]') as date_separator
from dated;
