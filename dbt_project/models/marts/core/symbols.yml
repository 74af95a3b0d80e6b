models:
  - name: symbols
    description: One row per symbol with a bar or a metaorder.
    data_tests:
      - unique_and_finite:
          name: symbols_is_unique_and_finite
          arguments: {key: [symbol]}
    columns:
      - name: symbol
        data_type: varchar
        description: The stock's ticker, in capitals.
      - name: first_bar_date
        data_type: date
        description: The date of its first bar. Null if it has none.
      - name: last_bar_date
        data_type: date
        description: The date of its last bar. Null if it has none.
      - name: mean_volume
        data_type: double
        description: Its mean daily volume, in shares. Null without a usable bar.
      - name: mean_volatility
        data_type: double
        description: Its mean σ. Null without a usable bar.
      - name: size_group
        data_type: varchar
        description: >-
          small, mid or large, in the last month that it was traded. Null if it never was.
      - name: n_metaorders
        data_type: bigint
        description: How many kept metaorders.
      - name: n_excluded
        data_type: bigint
        description: How many excluded metaorders.
