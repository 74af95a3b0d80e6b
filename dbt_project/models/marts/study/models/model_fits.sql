select
    segments.curve,
    segments.segment,
    goodness.model,
    goodness.chi_squared,
    goodness.degrees_of_freedom,
    goodness.p_value,
    case
        when goodness.p_value is null then 'insufficient_data'
        when goodness.p_value < 0.01 then 'rejected'
        else 'consistent'
    end as verdict
from {{ ref('int_model_goodness') }} as goodness
inner join {{ ref('int_segments') }} as segments on goodness.segment_id = segments.segment_id
order by goodness.segment_id, goodness.model
