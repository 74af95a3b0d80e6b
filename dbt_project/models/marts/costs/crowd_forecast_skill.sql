{{ config(materialized='coimpact_view') }}

select
    trade_date,
    n_dates,
    skill,
    skill_error,
    has_skill,
    skill - 1.96 * skill_error as skill_low,
    skill + 1.96 * skill_error as skill_high
from {{ ref('int_forecast_skill') }}
