with totals as (
    select
        law,
        count(*) as n_months,
        sum(r_squared * total_squares) / nullif(sum(total_squares), 0) as r_squared
    from {{ ref('walk_forward') }}
    group by law
),

best as (
    select months.*
    from {{ ref('walk_forward') }} as months
    -- A tie goes to the law that claims least.
    where months.law = (
        select totals.law from totals
        order by
            round(totals.r_squared, 12) desc, totals.law = 'no_impact' desc, totals.law = 'linear' desc, totals.law asc
        limit 1
    )
),

gaps as (
    select
        months.law,
        months.law = best.law as is_best,
        sum((best.r_squared - months.r_squared) * months.total_squares) / nullif(sum(months.total_squares), 0)
            as gap_to_best,
        {{ clustered_error('(best.r_squared - months.r_squared) * months.total_squares', 'months.total_squares') }}
            as gap_error
    from {{ ref('walk_forward') }} as months
    inner join best on months.month = best.month
    group by all
)

select
    totals.law,
    totals.n_months,
    totals.r_squared,
    gaps.gap_to_best,
    gaps.gap_error,
    case
        when totals.n_months < 3 then 'insufficient_data'
        when gaps.is_best then 'best'
        when two_sided_p_value(gaps.gap_to_best / nullif(gaps.gap_error, 0), greatest(totals.n_months - 1, 1)) < 0.05
            then 'worse'
        else 'cannot_tell'
    end as verdict
from totals
inner join gaps on totals.law = gaps.law
order by totals.r_squared desc
