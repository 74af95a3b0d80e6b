models:
  - name: crowded_symbols
    description: One row per symbol that had two or more metaorders on some day.
    data_tests:
      - unique_and_finite:
          name: crowded_symbols_is_unique_and_finite
          arguments: {key: [symbol]}
    columns:
      - name: symbol
        data_type: varchar
        description: "{{ doc('coimpact_symbol') }}"
      - name: n_shared_days
        data_type: bigint
        description: Its stock-days with N > 1.
      - name: n_crowded_days
        data_type: bigint
        description: Those that crowding_monitor flags.
      - name: last_crowded_date
        data_type: date
        description: The latest of those. Null if there is none.
      - name: mean_rho
        data_type: double
        description: Its mean ρ.
      - name: excess_rho
        data_type: double
        description: Its mean ρ, less the market's at the same N.
      - name: excess_rho_error
        data_type: double
        description: The standard error of excess_rho. Null with one day.
      - name: shrunk_excess_rho
        data_type: double
        description: >-
          excess_rho, pulled toward 0 by as much as it may be luck. Rank by this. Null under 10
          days.
      - name: q_value
        data_type: double
        description: The false-discovery rate at which it would stand out. Null under 10 days.
      - name: verdict
        data_type: varchar
        description: more_crowded, less_crowded, as_expected or insufficient_data.
