{# The months being built. Outside incremental_by_month, it is all of history. #}
{% macro in_batch(day, margin=0) -%}
    {{ day }} between coalesce(getvariable('batch_start'), date '0001-01-01') - {{ margin }}
    and coalesce(getvariable('batch_end'), date '9999-01-01') + {{ margin }}
{%- endmacro %}


{% macro local_time(moment, is_utc, zone='settings.timezone') -%}
    case when {{ is_utc }} then timezone({{ zone }}, timezone('UTC', {{ moment }})) else {{ moment }} end
{%- endmacro %}


{# BRK.B, BRK-B, BRK B and BRKB are one member of a universe. #}
{% macro symbol_key(symbol) -%}
    regexp_replace({{ symbol }}, '[ ./-]', '', 'g')
{%- endmacro %}


{% macro signed_power(x, exponent) -%}
    sign({{ x }}) * pow(abs({{ x }}), {{ exponent }})
{%- endmacro %}


{# σ: a bar's range over its open. #}
{% macro day_range(bars) -%}
    if({{ bars }}.is_usable, ({{ bars }}.high - {{ bars }}.low) / {{ bars }}.open, null)
{%- endmacro %}


{# r: a bar's move from open to close, in its own ranges. #}
{% macro normalized_return(bars) -%}
    if({{ bars }}.is_usable, ln({{ bars }}.close / {{ bars }}.open), null) / {{ day_range(bars) }}
{%- endmacro %}


{# An order's φ, π and D: its share of the day's volume and of its interval's, and that interval's share of the day's. #}
{% macro volume_shares(orders, days) -%}
    {{ orders }}.sign * {{ orders }}.quantity / {{ days }}.volume as phi,
    {{ orders }}.quantity / {{ orders }}.interval_volume as participation_rate,
    {{ orders }}.interval_volume / {{ days }}.volume as volume_duration
{%- endmacro %}


{# The paper's sub-samples of 2 ≤ N ≤ 10: 1 is correlated, 2 is uncorrelated, null is neither. #}
{% macro rho_group(days) -%}
    case
        when {{ days }}.n_metaorders > 10 then null
        when {{ days }}.rho >= settings.rho_threshold then 1
        when abs({{ days }}.rho) <= settings.rho_threshold then 2
    end
{%- endmacro %}


{# bin = (rank - 1) * k div n + 1, for a row of int_size_cells. #}
{% macro bin_of(n_smaller) -%}
    (({{ n_smaller }}) * n_bins // n_observations + 1)::integer
{%- endmacro %}


{# A day's open (1) or close (2): its exchange's from `sessions`, else that of the setting. #}
{% macro session_time(day, which) -%}
    coalesce(sessions.{{ ['opens_at', 'closes_at'][which - 1] }}, {{ day }} + settings.session_hours[{{ which }}])
{%- endmacro %}


{# The nearest moment of a bar's lunch break. Null if there is no break. #}
{% macro within_lunch(moment, bars) -%}
    case
        when {{ bars }}.break_starts_at is not null
            then least(greatest({{ moment }}, {{ bars }}.break_starts_at), {{ bars }}.break_ends_at)
    end
{%- endmacro %}


{#
    How much of a bar's session has traded by a moment, from 0 to 1. Lunch does not count.
    Where the hours are unknown, the session is taken to last six and a half hours.
#}
{% macro session_share(moment, bars) -%}
    case
        when {{ moment }} is null then null
        when {{ bars }}.opens_at is null
            then greatest(epoch({{ moment }} - {{ bars }}.trade_date::timestamp) - 34200, -34200) / 23400
        else (
            epoch(least(greatest({{ moment }}, {{ bars }}.opens_at), {{ bars }}.closes_at) - {{ bars }}.opens_at)
            - coalesce(epoch({{ within_lunch(moment, bars) }} - {{ bars }}.break_starts_at), 0)
        ) / 60 / {{ bars }}.session_minutes
    end
{%- endmacro %}


{# The batch's bars, each with the volume curve that was known before its day, unless that is stale. #}
{% macro bars_with_curves(bars, curves) -%}
    select
        days.*,
        if(days.trade_date - curves.trade_date <= 14, curves.through, null) as curve
    from {{ bars }} as days
    asof left join (select * from {{ curves }} where {{ in_batch('trade_date', margin=14) }}) as curves
        on days.symbol = curves.symbol and days.trade_date > curves.trade_date
    where {{ in_batch('days.trade_date') }}
{%- endmacro %}


{# How much of a day's volume has usually traded by a share of the session. With no curve, volume is even. #}
{% macro volume_share(share, curve) -%}
    {%- set place = '(least(greatest(' ~ share ~ ', 0), 1 - 1e-12) * (len(' ~ curve ~ ') - 1))' -%}
    {%- set step = 'floor' ~ place ~ '::integer' -%}
    coalesce(
        {{ curve }}[{{ step }} + 1] + ({{ place }} % 1) * ({{ curve }}[{{ step }} + 2] - {{ curve }}[{{ step }} + 1]), {{ share }}
    )
{%- endmacro %}


{# Midnight is a placeholder for a time that nobody knew. #}
{% macro has_times(orders) -%}
    coalesce({{ orders }}.start_time <= {{ orders }}.end_time and {{ orders }}.end_time > {{ orders }}.trade_date, false)
{%- endmacro %}


{# The shortest duration that an order is given, as a share of the session: about a minute. #}
{% macro shortest_duration() -%}0.0025::double{%- endmacro %}


{# What a price cost against a benchmark, in basis points of the benchmark. Adding 0 turns −0 into 0. #}
{% macro cost_bps(sign, price, benchmark) -%}
    {{ sign }} * ({{ price }} / {{ benchmark }} - 1) * 1e4 + 0
{%- endmacro %}


{# Basis points in a bar's usual daily ranges. Three is news, not cost, and one such order would outweigh hundreds. #}
{% macro in_ranges(bps, usual_range='bars.mean_volatility') -%}
    if(({{ bps }}) is null, null, greatest(least(({{ bps }}) / 1e4 / {{ usual_range }}, 3), -3))
{%- endmacro %}


{# Whether a bar's open and close can serve as benchmarks. It need not have moved, or have volume. #}
{% macro has_sound_prices() -%}
    low > 0 and open between low and high and close between low and high and source != 'partial_intraday'
{%- endmacro %}


{# Whether a row of `metaorders` may stand for several reported ones. #}
{% macro merges_orders() -%}
    (select metaorder_level != 'reported' from {{ ref('stg_settings') }})
{%- endmacro %}
