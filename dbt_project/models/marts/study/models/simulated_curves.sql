select
    model,
    n_metaorders,
    phi,
    impact as normalized_impact,
    error as standard_error
from {{ ref('int_simulations') }}
