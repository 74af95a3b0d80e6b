with bins as (
    select
        segment_id,
        bin,
        sum(n_observations)::bigint as n,
        sum(sum_size) / n as mean_abs_phi,
        sum(sum_y) / n as impact,
        sqrt(greatest(sum(sum_yy) - n * impact * impact, 0) / nullif(n - 1, 0) / n) as standard_error,
        {{ clustered_error('sum_y', 'n_observations') }} as clustered_standard_error
    from {{ ref('int_bin_sums') }}
    where trade_date is not null
    group by segment_id, bin
)

select
    y_ratios.curve,
    y_ratios.segment,
    bins.bin,
    bins.n as n_observations,
    bins.mean_abs_phi,
    bins.impact,
    bins.standard_error,
    bins.clustered_standard_error,
    case when y_ratios.y_ratio > 0 then bins.impact / y_ratios.y_ratio end as normalized_impact
from bins
inner join {{ ref('y_ratios') }} as y_ratios on bins.segment_id = y_ratios.sort_order
order by bins.segment_id, bins.bin
