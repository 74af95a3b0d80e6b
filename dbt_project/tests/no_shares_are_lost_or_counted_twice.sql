-- Merging and netting leave the signed total alone.
with reported as (
    select
        coalesce(sum(sign * quantity), 0) as net,
        coalesce(sum(quantity), 0) as gross
    from {{ ref('int_reported_metaorders') }}
),

judged as (
    select
        (select coalesce(sum(sign * quantity), 0) from {{ ref('metaorders') }})
        + (select coalesce(sum(sign * quantity), 0) from {{ ref('excluded_metaorders') }}) as net
)

select reported.net - judged.net as difference
from reported
cross join judged
where abs(reported.net - judged.net) > 1e-11 * reported.gross
