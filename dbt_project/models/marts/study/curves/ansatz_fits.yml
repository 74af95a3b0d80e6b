models:
  - name: ansatz_fits
    description: >-
      One row per variant of r = Y·(Σφ^•α)^•(δ/α). A row is a measurement only if its status is ok.
      With insufficient data its numbers are null.
    data_tests:
      - unique_and_finite:
          name: ansatz_fits_is_unique_and_finite
          arguments: {key: [variant]}
    columns:
      - name: variant
        data_type: varchar
        description: >-
          free; net_flow (α = 1); square_root (α = 1, δ = ½); additive (α = δ); or free_with_drift.
      - name: status
        data_type: varchar
        description: ok, not_identified or insufficient_data.
      - name: reason
        data_type: varchar
        description: Why the status is not ok. Null if it is.
      - name: alpha
        data_type: double
        description: "{{ doc('coimpact_alpha') }}"
      - name: alpha_low
        data_type: double
        description: The lower end of α's 95% interval.
      - name: alpha_high
        data_type: double
        description: The upper end of α's 95% interval.
      - name: delta
        data_type: double
        description: "{{ doc('coimpact_delta') }}"
      - name: delta_low
        data_type: double
        description: The lower end of δ's 95% interval.
      - name: delta_high
        data_type: double
        description: The upper end of δ's 95% interval.
      - name: y_ratio
        data_type: double
        description: >-
          Y: the impact, in units of σ, of a whole day's volume.
      - name: y_ratio_low
        data_type: double
        description: The lower end of Y's 95% interval.
      - name: y_ratio_high
        data_type: double
        description: The upper end of Y's 95% interval.
      - name: drift
        data_type: double
        description: The intercept, in units of σ. Null but for free_with_drift.
      - name: r_squared
        data_type: double
        description: The share of Σr² explained; for free_with_drift, of the variance of r.
      - name: residual_std
        data_type: double
        description: The root mean square of the residuals, in units of σ.
      - name: y_exponent_correlation
        data_type: double
        description: The correlation between the errors of Y and δ. Null for square_root.
      - name: impact_detected
        data_type: boolean
        description: Whether Y is more than three standard errors from 0.
      - name: advantage
        data_type: double
        description: >-
          For net_flow and additive, the t statistic of its lead over the other. Otherwise null.
      - name: is_favoured
        data_type: boolean
        description: Whether that lead is significant at 5%, with a positive impact.
      - name: n_stock_days
        data_type: bigint
        description: How many stock-days.
      - name: n_dates
        data_type: bigint
        description: How many dates, which are the independent units.
