-- Which symbols are persistently more crowded than the market?
select
    symbol,
    n_shared_days,
    n_crowded_days,
    excess_rho,
    excess_rho_error
from crowded_symbols
where n_shared_days >= 10
order by n_crowded_days desc, excess_rho - 2 * excess_rho_error desc
limit 25
