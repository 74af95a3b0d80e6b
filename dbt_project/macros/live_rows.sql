{# A raw table's rows that are neither withdrawn nor replaced, with the local date as local_date. #}
{% macro live_rows(kind) %}
    select
        loaded.*,
        loaded.load_id * 10000000000 + loaded.row_number as row_id,
        coalesce(
            cast({{ local_time('loaded.dated_at', 'loaded.dated_at is not null') }} as date),
            loaded.trade_date
        ) as local_date
    from {{ source('raw', kind) }} as loaded
    anti join {{ ref('stg_dead_spans') }} as dead
        on loaded.load_id = dead.load_id and loaded.trade_date between dead.first_date and dead.last_date
    cross join {{ ref('stg_settings') }} as settings
    -- The stored date lets DuckDB skip other months. Another time zone moves it two days at most.
    where {{ in_batch('loaded.trade_date', margin=2) }} and {{ in_batch('local_date') }}
{% endmacro %}
