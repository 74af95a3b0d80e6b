models:
  - name: cost_curve
    description: >-
      One row per size: what cost_model expects an order to pay, at the usual volatility, speed and
      spread.
    data_tests:
      - unique_and_finite:
          name: cost_curve_is_unique_and_finite
          arguments: {key: [size]}
    columns:
      - name: size
        data_type: double
        description: The order over the average daily volume.
      - name: shortfall_bps
        data_type: double
        description: The expected cost of finishing it, before commission.
      - name: shortfall_low_bps
        data_type: double
        description: The low end of the 95% confidence interval of that average.
      - name: shortfall_high_bps
        data_type: double
        description: The high end.
      - name: cost_per_million
        data_type: double
        description: The expected cost of trading a million.
      - name: drift_bps
        data_type: double
        description: The part that is the price's own drift, and not impact.
      - name: outcome_low_bps
        data_type: double
        description: One such order in twenty pays less. Null without a fit.
      - name: outcome_high_bps
        data_type: double
        description: One in twenty pays more.
      - name: timing_bps
        data_type: double
        description: >-
          Against the open, what past orders paid besides, whatever their size. It is not included.
      - name: is_extrapolated
        data_type: boolean
        description: Whether few of the desk's orders were as large.
      - name: is_example
        data_type: boolean
        description: Whether it is the size that the answers quote.
