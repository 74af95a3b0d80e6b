models:
  - name: impact_curves
    description: >-
      One row per curve, segment and bin of sizes. Bins are evenly filled, and equal sizes share
      one.
    data_tests:
      - unique_and_finite:
          name: impact_curves_is_unique_and_finite
          arguments: {key: [curve, segment, bin]}
    columns:
      - name: curve
        data_type: varchar
        description: >-
          all, by_n, by_rho, by_size or by_year (over metaorders); net_flow or net_flow_by_n (over
          stock-days).
      - name: segment
        data_type: varchar
        description: >-
          all, an N bucket such as 2-4, correlated or uncorrelated, a size group, or a year.
      - name: bin
        data_type: integer
        description: The bin's number, from 1 for the smallest sizes.
      - name: n_observations
        data_type: bigint
        description: How many metaorders, or stock-days for a net-flow curve.
      - name: mean_abs_phi
        data_type: double
        description: The bin's mean size, abs(φ) or abs(Φ), as a fraction of the day's volume.
      - name: impact
        data_type: double
        description: The bin's mean return in the direction of trading, in units of σ.
      - name: standard_error
        data_type: double
        description: >-
          The sample standard deviation over √n, as in the paper. It ignores shared returns. Null
          with one observation.
      - name: clustered_standard_error
        data_type: double
        description: >-
          The standard error of impact, clustered by date. Use this one. Null with one date.
      - name: normalized_impact
        data_type: double
        description: impact over the segment's Y in y_ratios. Null unless that is positive.
