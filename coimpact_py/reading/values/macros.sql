-- Parsers for single values. They live on the loading connection only.
-- A macro's argument is planned and run at each mention, so a long one goes through a list of one.

create or replace temp macro tidy(text) as
trim(regexp_replace(text, '[\s\p{Z}\x{200B}\x{FEFF}\x00\x1A]+', ' ', 'g'));

-- East Asian keyboards type full-width digits, letters and signs.
create or replace temp macro narrow(text) as
case
    when strlen(text) = length(text) then text
    else array_to_string(
        [if(unicode(c) between 65281 and 65374, chr(unicode(c) - 65248), c) for c in string_split(text, '')], ''
    )
end;

-- Excel writes ="0005" to keep a code as text.
create or replace temp macro identifier(text) as
case
    when regexp_full_match(text, '[!#-~]+') then text
    else nullif(regexp_replace(nfc_normalize(tidy(text)), '^=?"(.*)"$', '\1'), '')
end;

create or replace temp macro narrow_identifier(text) as [identifier(narrowed) for narrowed in [narrow(text)]][1];

create or replace temp macro ticker(text) as
case when regexp_full_match(text, '[!#-~]+') then text else narrow_identifier(text) end;

-- Vendors write pence as GBp, which only its case tells from pounds.
-- A small last letter marks a minor unit. One that has no code here stays apart from its major unit.
create or replace temp macro currency_code(text) as
case
    when text = 'GBp' then 'GBX'
    when text = '£' then 'GBP'
    when text = '€' then 'EUR'
    when text = 'ZAr' then 'ZAC'
    when text = 'ILs' then 'ILA'
    when regexp_full_match(text, '[A-Z]{2}[a-z]') and upper(text) not in ('GBX', 'ZAC', 'ILA') then text
    else upper(text)
end;

create or replace temp macro is_currency_code(text) as regexp_full_match(text, '[A-Z]{2}[A-Za-z]');

create or replace temp macro is_cell_error(text) as
if(starts_with(text, '#'), regexp_full_match(text, '#(REF|VALUE|DIV/0|NUM|NULL|N/A|SPILL|CALC)!|#NAME\?'), false);

create or replace temp macro name_or_null(text) as
case
    when text in ('N/A', '#N/A', 'NULL', 'null') or text in ('\N', '-') then null
    else identifier(text)
end;

-- Not `in`, which becomes a join that tidies every value, and not just the unreadable ones.
create or replace temp macro is_blank(text) as
text is null or list_contains(
    ['', '-', '--', '.', '–', '—', 'n/a', 'na', '#n/a', 'nan', 'nat', 'none', 'null', '\n'],
    lower(tidy(text))
);

-- A unit that multiplies the number is left on it, so that it is not read at all.
create or replace temp macro without_unit(text) as
case
    when regexp_matches(text, '(?i)\d ?(lots?|mio|mln|mil|mrd|bln|tsd|thou|lakhs?|lacs?|crs?|pct|bps)\.?$') then text
    else regexp_replace(
        regexp_replace(text, '^[A-Z]{3} ', ''),
        '(\d) ?([A-Z]{3,5}|GBp|ZA[cr]|(?i:shares?|shs|units?|pcs|stück|stk|st|kr|zł)\.?|[股株주元円원])$', '\1'
    )
end;

-- A number without its unit and its spaces or apostrophes between thousands, sign first.
create or replace temp macro bare_number(text) as
regexp_replace(
    regexp_replace(
        regexp_replace(
            regexp_replace(
                replace(upper([without_unit(tidied) for tidied in [narrow_identifier(text)]][1]), '−', '-'),
                ' ?((US|HK|[ACRS])?\p{Sc}|USD|EUR|GBP|CHF|JPY|INR|CAD|AUD|HKD|RS\.?) ?', '', 'g'
            ),
            '[ ''’](\d{3})', '\1', 'g'
        ),
        '^\((.+)\)$|^([^-]+)-$', '-\1\2'
    ),
    '^\+|^(-) ', '\1'
);

-- Groups of two before the last three are Indian lakhs and crores.
create or replace temp macro fits_point(bare) as
regexp_full_match(bare, '-?(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?(E[-+]?\d+)?');

create or replace temp macro fits_comma(bare) as
regexp_full_match(bare, '-?(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?(E[-+]?\d+)?');

create or replace temp macro point_number(text) as
case
    when try_cast(text as double) is not null or text is null then try_cast(text as double)
    else try_cast([replace(bare, ',', '') for bare in [bare_number(text)] if fits_point(bare)][1] as double)
end;

create or replace temp macro comma_number(text) as
try_cast([translate(bare, ',.', '.') for bare in [bare_number(text)] if fits_comma(bare)][1] as double);

-- ISO dates and times without an offset, which DuckDB casts directly.
create or replace temp macro is_iso(text) as
case strlen(text)
    when 8 then text like '__:__:__'
    when 10 then text like '____-__-__'
    when 19 then text like '____-__-__ __:__:__' or text like '____-__-__T__:__:__'
    else regexp_full_match(text, '\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d\.\d+')
end;

create or replace temp macro month_number(word) as
list_position(
    ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'],
    word[:3]
)::varchar;

create or replace temp macro calendar_day(year, month, day) as
try_cast(
    case length(year) when 4 then '' when 2 then if(year < '69', '20', '19') end
    || year || '-' || month || '-' || day as date
);
