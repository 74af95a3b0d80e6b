models:
  - name: unfiltered_stock_days
    description: One row per date and symbol with a usable bar and any metaorder, kept or not.
    columns:
      - name: trade_date
        data_type: date
        description: The trading day.
      - name: symbol
        data_type: varchar
        description: "{{ doc('coimpact_symbol') }}"
      - name: n_metaorders
        data_type: integer
        description: All of its metaorders.
      - name: n_filtered
        data_type: integer
        description: Those that a filter excludes.
      - name: net_phi
        data_type: double
        description: Their net flow, as a signed fraction of the day's volume.
      - name: gross_phi
        data_type: double
        description: Their buys plus their sells, as a fraction of it.
      - name: kept_net_phi
        data_type: double
        description: The net flow of the kept ones alone.
      - name: exceeds_volume
        data_type: boolean
        description: >-
          Whether one is larger than the day's volume. Such days are left out of filter_sensitivity.
      - name: normalized_return
        data_type: double
        description: r = ln(close/open)/σ.
