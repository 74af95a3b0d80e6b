-- Which investors paid the most for trading with the crowd?
select
    name as investor,
    traded_value,
    crowd_bps,
    crowd_error_bps,
    traded_value * crowd_bps / 1e4 as crowd_cost
from scorecards
where dimension = 'investor'
order by crowd_cost desc
limit 25
