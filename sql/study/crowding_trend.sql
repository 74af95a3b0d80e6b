-- Is crowding rising or falling, month by month?
select
    month,
    mean_n,
    sign_correlation,
    sign_correlation_error,
    intercept,
    intercept_error
from crowding_by_month
where size_group = 'all'
order by month
