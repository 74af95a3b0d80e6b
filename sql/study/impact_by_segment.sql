-- Does impact differ between years, or between small and large stocks?
select
    curve,
    segment,
    y_ratio,
    y_ratio_error,
    status
from y_ratios
where curve in ('by_year', 'by_size')
order by sort_order
