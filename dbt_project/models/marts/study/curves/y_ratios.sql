with by_date as (
    select
        segment_id,
        sum(n_observations) as n_observations,
        -- A date with nothing in the range is no cluster.
        if(sum(fit_sum_xx) > 0, sum(fit_sum_xy), null) as sum_xy,
        sum(fit_sum_xx) as sum_xx
    from {{ ref('int_bin_sums') }}
    where trade_date is not null
    group by segment_id, trade_date
),

fits as (
    select
        segment_id,
        sum(n_observations)::bigint as n_observations,
        count(sum_xy) as n_dates,
        sum(sum_xy) / sum(sum_xx) as y_ratio,
        {{ clustered_error('sum_xy', 'sum_xx') }} as y_ratio_error
    from by_date
    group by segment_id
)

select
    segments.curve,
    segments.segment,
    fits.segment_id as sort_order,
    fits.n_observations,
    fits.y_ratio,
    fits.y_ratio_error,
    case
        when fits.n_dates < 5 or fits.n_observations < 30 then 'insufficient_data'
        when abs(fits.y_ratio) <= 3 * fits.y_ratio_error then 'not_identified'
        else 'ok'
    end as status
from fits
inner join {{ ref('int_segments') }} as segments on fits.segment_id = segments.segment_id
order by fits.segment_id
