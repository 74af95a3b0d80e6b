-- Which co-impact model describes the measured curve best?
select
    model,
    chi_squared,
    degrees_of_freedom,
    p_value,
    verdict
from model_fits
where curve = 'all'
order by chi_squared
