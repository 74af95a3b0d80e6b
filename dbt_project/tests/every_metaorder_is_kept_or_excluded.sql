with counts as (
    select
        (select count(*) from {{ ref('int_merged_metaorders') }}) as n_judged,
        (select count(*) from {{ ref('metaorders') }}) as n_kept,
        (select count(*) from {{ ref('excluded_metaorders') }}) as n_excluded,
        (select coalesce(sum(n_excluded), 0) from {{ ref('filter_funnel') }}) as n_in_funnel,
        (select coalesce(sum(n_metaorders), 0) from {{ ref('stock_days') }}) as n_in_stock_days,
        (
            select coalesce(sum(n_observations), 0) from {{ ref('impact_curves') }}
            where curve = 'all')
            as n_in_bins
)

select * from counts
where
    n_kept + n_excluded != n_judged
    or n_in_funnel != n_excluded
    or n_in_stock_days != n_kept
    or n_in_bins != n_kept
