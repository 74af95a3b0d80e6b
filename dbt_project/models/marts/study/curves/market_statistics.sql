with by_date as (
    select
        sum(sums.n_stock_days) as n_days,
        sum(sums.n_stock_days * sums.n_metaorders) as n_orders,
        sum(sums.sum_mean_phi * sums.n_metaorders) as sum_phi,
        sum(sums.sum_mean_square * sums.n_metaorders) as sum_square,
        sum(sums.n_stock_days) filter (where sums.n_metaorders > 1) as n_shared,
        sum(sums.sum_rho) as shared_rho,
        sum(sums.sum_mean_sign) filter (where sums.n_metaorders > 1) as shared_sign,
        sum(sums.n_stock_days) filter (where sums.n_metaorders >= settings.plateau_min_n) as n_large,
        sum(sums.sum_rho) filter (where sums.n_metaorders >= settings.plateau_min_n) as large_rho,
        sum(sums.sum_mean_sign) filter (where sums.n_metaorders >= settings.plateau_min_n) as large_sign
    from {{ ref('int_crowd_sums') }} as sums
    cross join {{ ref('stg_settings') }} as settings
    where sums.sample = 'all'
    group by sums.trade_date
),

-- Straight lines in log-log, over the paper's ranges.
power_laws as (
    select
        if(measure = 'volume_duration', 'duration_exponent', 'participation_exponent') as statistic,
        ln(bin_low) as x,
        ln(density) as y
    from {{ ref('order_distributions') }}
    where
        n_metaorders >= 10 and case measure
            when 'participation_rate' then bin_low > 0.99e-4 and bin_high < 0.101
            when 'volume_duration' then bin_low > 0.0099 and bin_high < 0.51
        end
    union all
    select
        'phi_std_exponent' as statistic,
        ln(n_metaorders) as x,
        ln(phi_std) as y
    from {{ ref('crowding_by_n') }}
    where n_metaorders >= 10 and n_stock_days >= 20 and phi_std > 0
),

pairs as (
    select
        sum(n_metaorders) as n,
        sum(sum_pd) - sum(sum_p) * sum(sum_d) / n as covariance,
        (sum(sum_pp) - pow(sum(sum_p), 2) / n) * (sum(sum_dd) - pow(sum(sum_d), 2) / n) as variances
    from {{ ref('int_order_histogram') }}
    where duration_bin is not null
),

currencies as (
    select
        count(*) as n_days,
        sum(gross_phi * volume * open) / sum(volume * open) as volume_share
    from {{ ref('stock_days') }}
    group by currency
),

-- I₀ over all months, with an error that allows for Y's.
intercepts as (
    select
        sum(months.n_stock_days * months.mean_n) as n,
        sum(months.n_stock_days * months.mean_n * months.intercept) / n as value,
        sqrt(
            sum(pow(months.n_stock_days * months.mean_n * months.intercept_error, 2)) / n / n
            + pow(value * any_value((fit.y_ratio_high - fit.y_ratio_low) / 3.92 / fit.y_ratio), 2)
        ) as error
    from {{ ref('crowding_by_month') }} as months
    inner join {{ ref('ansatz_fits') }} as fit on fit.variant = 'square_root' and fit.y_ratio > 0
    where months.size_group = 'all' and months.intercept_error is not null
),

usual as (
    select 1e4 * avg(volatility) as bps from {{ ref('stock_days') }}
),

measured (statistic, value, standard_error) as (
    select
        'mean_n',
        sum(n_orders) / sum(n_days),
        {{ clustered_error('n_orders', 'n_days') }}
    from by_date
    union all
    select
        'phi_std',
        sqrt(abs(sum(sum_square) / sum(n_orders) - pow(sum(sum_phi) / sum(n_orders), 2))),
        null
    from by_date
    union all
    select
        'sign_correlation',
        {{ correlation('(sum(shared_rho) / sum(n_shared))', '(sum(shared_sign) / sum(n_shared))', '1') }},
        {{ clustered_error('shared_rho', 'n_shared') }}
    from by_date
    having sum(n_shared) >= 30 and count(n_shared) >= 5
    union all
    select
        'sign_correlation_plateau',
        {{ correlation('(sum(large_rho) / sum(n_large))', '(sum(large_sign) / sum(n_large))', '1') }},
        {{ clustered_error('large_rho', 'n_large') }}
    from by_date
    having sum(n_large) >= 30 and count(n_large) >= 5
    union all
    select
        statistic,
        regr_slope(y, x),
        {{ slope_error('y', 'x') }}
    from power_laws
    group by statistic
    having count(*) >= 5
    union all
    select
        'participation_duration_correlation',
        covariance / sqrt(variances),
        null
    from pairs
    where n >= 30 and variances > 1e-24
    union all
    select
        'volume_share',
        sum(n_days * volume_share) / sum(n_days),
        null
    from currencies
    union all
    select
        'intercept',
        value,
        error
    from intercepts
    union all
    select
        'intercept_bps',
        intercepts.value * usual.bps,
        intercepts.error * usual.bps
    from intercepts
    cross join usual
),

paper (statistic, paper_value) as (
    values
    ('mean_n', 5),
    ('phi_std', 0.008),
    ('phi_std_exponent', -1),
    ('sign_correlation', null),
    ('sign_correlation_plateau', 0.025),
    ('participation_exponent', -0.832),
    ('duration_exponent', -0.954),
    ('participation_duration_correlation', -0.08),
    ('volume_share', 0.05),
    ('intercept', null),
    ('intercept_bps', null)
)

select
    paper.statistic,
    measured.value,
    measured.standard_error,
    paper.paper_value::double as paper_value,
    if(measured.value is null, 'insufficient_data', 'ok') as status,
    measured.value - 1.96 * measured.standard_error as low,
    measured.value + 1.96 * measured.standard_error as high
from paper
left join measured on paper.statistic = measured.statistic
