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


{#
    The standard error of sum(top)/sum(bottom), over rows that are one date each:
    sqrt(G/(G-1) * sum((top - ratio * bottom)^2)) / sum(bottom). It is null with one date.
    The 1e-14 absorbs rounding, so that a constant has an error of exactly 0.
#}
{% macro clustered_error(top, bottom) -%}
    {%- set top, bottom = '(' ~ top ~ ')::double', '(' ~ bottom ~ ')::double' -%}
    {%- set ratio = '(sum(' ~ top ~ ') / nullif(sum(' ~ bottom ~ '), 0))' -%}
    sqrt(
        count({{ top }}) / nullif(greatest(count({{ top }}) - 1, 0), 0) * greatest(
            0, (1 - 1e-14) * sum({{ top }} * {{ top }}) - 2 * {{ ratio }} * sum({{ top }} * {{ bottom }})
            + {{ ratio }} * {{ ratio }} * sum({{ bottom }} * {{ bottom }})
        )
    ) / nullif(sum({{ bottom }}), 0)
{%- endmacro %}


{# (mean pair product - mean²) / (mean square - mean²), or null if nothing varies. #}
{% macro correlation(mean_product, mean, mean_square) -%}
    case
        when {{ mean_square }} - {{ mean }} * {{ mean }} > 1e-12 * {{ mean_square }}
            then ({{ mean_product }} - {{ mean }} * {{ mean }}) / ({{ mean_square }} - {{ mean }} * {{ mean }})
    end
{%- endmacro %}


{# The standard error of a least-squares slope. #}
{% macro slope_error(y, x) -%}
    sqrt(
        abs(regr_syy({{ y }}, {{ x }}) / nullif(regr_sxx({{ y }}, {{ x }}), 0) - pow(regr_slope({{ y }}, {{ x }}), 2))
        / nullif(greatest(count(*) - 2, 0), 0)
    )
{%- endmacro %}


{% macro signed_power(x, exponent) -%}
    sign({{ x }}) * pow(abs({{ x }}), {{ exponent }})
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


{# What a price cost against a benchmark, in basis points of the benchmark. Adding 0 turns −0 into 0. #}
{% macro cost_bps(sign, price, benchmark) -%}
    {{ sign }} * ({{ price }} / {{ benchmark }} - 1) * 1e4 + 0
{%- endmacro %}


{# Whether a bar's open and close can serve as benchmarks. It need not have moved, or have volume. #}
{% macro has_sound_prices() -%}
    low > 0 and open between low and high and close between low and high
{%- endmacro %}


{# Whether a row of `metaorders` may stand for several reported ones. #}
{% macro merges_orders() -%}
    (select metaorder_level != 'reported' from {{ ref('stg_settings') }})
{%- endmacro %}
