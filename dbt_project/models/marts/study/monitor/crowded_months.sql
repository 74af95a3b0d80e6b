-- A month has some twenty dates, so its own error is uncertain. It is held to the usual error at
-- least, and to how much months usually differ.
with months as (
    select
        month,
        sign_correlation,
        sign_correlation - median(sign_correlation) over () as excess,
        greatest(
            sign_correlation_error, median(sign_correlation_error) over (), 1.48 * mad(sign_correlation) over ()
        ) as error,
        if(count(*) over () >= 4, two_sided_p_value(excess / error, 20), null) as p_value
    from {{ ref('crowding_by_month') }}
    where size_group = 'all' and sign_correlation_error > 0 and sign_correlation is not null
),

judged as (
    {{ tested_together('months') }}
)

select
    month,
    sign_correlation,
    excess,
    q_value,
    stands_out and excess > 0.03 as is_crowded
from judged
order by month
