-- One row per possible segment of a curve. The numbers are those that int_observations gives,
-- which spares its many rows from carrying text. `sample` names the segment's calibration.
with fixed (segment_id, curve, segment, sample) as (
    values
    (0, 'all', 'all', 'all'),
    (201, 'by_rho', 'correlated', 'correlated'),
    (202, 'by_rho', 'uncorrelated', 'uncorrelated'),
    (301, 'by_size', 'small', null),
    (302, 'by_size', 'mid', null),
    (303, 'by_size', 'large', null),
    (400, 'net_flow', 'all', null)
)

select * from fixed
union
select
    100 + bucket,
    'by_n',
    label,
    'all'
from {{ ref('int_n_buckets') }}
union
select
    500 + bucket,
    'net_flow_by_n',
    label,
    null
from {{ ref('int_n_buckets') }}
union
select
    year,
    'by_year',
    year::varchar,
    null
from {{ ref('dates') }}
