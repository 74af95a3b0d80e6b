models:
  - name: crowded_months
    description: >-
      One row per month: whether orders in one stock were more often on one side than in the other
      months.
    data_tests:
      - unique_and_finite:
          name: crowded_months_is_unique_and_finite
          arguments: {key: [month]}
    columns:
      - name: month
        data_type: date
        description: The month, by its first day.
      - name: sign_correlation
        data_type: double
        description: As in crowding_by_month.
      - name: excess
        data_type: double
        description: That, less the median month's.
      - name: q_value
        data_type: double
        description: The false-discovery rate at which it would stand out. Null under four months.
      - name: is_crowded
        data_type: boolean
        description: Whether it stands out, by over 0.03.

unit_tests:
  - name: one_month_far_above_the_rest_is_crowded
    model: crowded_months
    given:
      - input: ref('stg_settings')
        rows:
          - {false_discovery_rate: 0.05}
      - input: ref('crowding_by_month')
        rows:
          - {month: 2024-01-01, size_group: all, sign_correlation: 0, sign_correlation_error: 0.01}
          - {month: 2024-02-01, size_group: all, sign_correlation: 0, sign_correlation_error: 0.01}
          - {month: 2024-03-01, size_group: all, sign_correlation: 0, sign_correlation_error: 0.01}
          - {month: 2024-04-01, size_group: all, sign_correlation: 0.5, sign_correlation_error: 0.01}
    expect:
      rows:
        - {excess: 0, is_crowded: false}
        - {excess: 0, is_crowded: false}
        - {excess: 0, is_crowded: false}
        - {excess: 0.5, is_crowded: true}
