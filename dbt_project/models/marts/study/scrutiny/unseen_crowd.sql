select
    crowd.status,
    case
        when fit.status != 'ok' then 'cannot_tell'
        when 0.5 between fit.delta_low and fit.delta_high then 'square_root'
        when crowd.rejects_root then 'not_square_root'
        else 'square_root_with_unseen_crowd'
    end as verdict,
    crowd.shift as unseen_flow,
    crowd.shift_low as unseen_flow_low,
    crowd.shift_high as unseen_flow_high,
    (select median(abs(days.net_phi)) from {{ ref('stock_days') }} as days) as seen_flow,
    crowd.intercept,
    crowd.y_ratio,
    crowd.power_advantage
from {{ ref('int_unseen_crowd') }} as crowd
inner join {{ ref('ansatz_fits') }} as fit on fit.variant = 'net_flow'
