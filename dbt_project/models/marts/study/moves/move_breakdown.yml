models:
  - name: move_breakdown
    description: >-
      One row per name and part: the mean of ε·ln(ratio) over kept metaorders. A part that the data
      cannot give has no row.
    data_tests:
      - unique_and_finite:
          name: move_breakdown_is_unique_and_finite
          arguments: {key: [dimension, name, part]}
    columns:
      - name: dimension
        data_type: varchar
        description: "{{ doc('coimpact_dimension') }}"
      - name: name
        data_type: varchar
        description: "{{ doc('coimpact_name') }}"
      - name: part
        data_type: varchar
        description: >-
          day is open to close. before (open to arrival), during (arrival to end) and after (end to
          close) add up to it, and where prices are known all four are over the orders that have
          them. overnight is close to next open; previous_day and opening_gap came earlier; market
          is the same day's move of the other symbols.
      - name: n_metaorders
        data_type: bigint
        description: How many it is over.
      - name: bps
        data_type: double
        description: The mean, in basis points. Positive is the orders' way.
      - name: error_bps
        data_type: double
        description: Its standard error, clustered by date. Null with one date.
      - name: n_dates
        data_type: bigint
        description: The dates that they fall on.
      - name: low_bps
        data_type: double
        description: The low end of the mean's 95% confidence interval. Null on too few dates.
      - name: high_bps
        data_type: double
        description: The high end.

unit_tests:
  - name: the_days_parts_add_up_over_the_orders_that_have_prices
    model: move_breakdown
    given:
      - input: ref('int_move_sums')
        rows:
          - {dimension: all, n_prices: 2, n_metaorders: 2, day: 20, during: 6, before_arrival: "{part: 4, day: 20, n: 2}"}
          - {dimension: all, n_prices: 0, n_metaorders: 1, day: 99}
    expect:
      rows: [{part: day, bps: 10}, {part: before, bps: 2}, {part: during, bps: 3}, {part: after, bps: 5}]
