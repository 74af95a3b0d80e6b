{{ config(materialized='coimpact_view') }}

select
    trade_date,
    symbol,
    n_metaorders,
    n_filtered,
    net_phi,
    gross_phi,
    kept_net_phi,
    exceeds_volume,
    normalized_return
from {{ ref('int_unfiltered_flows') }}
