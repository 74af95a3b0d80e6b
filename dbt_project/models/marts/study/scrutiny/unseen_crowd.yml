models:
  - name: unseen_crowd
    description: >-
      One row: the square root as a crowd outside the data would bend it, c + Y(√(|Φ| + B) − √B),
      fitted over stock-days.
    columns:
      - name: status
        data_type: varchar
        description: >-
          ok; not_identified, if no impact can be told from noise; or insufficient_data.
      - name: verdict
        data_type: varchar
        description: >-
          square_root; square_root_with_unseen_crowd, if δ is not ½ but this curve fits as well;
          not_square_root; or cannot_tell.
      - name: unseen_flow
        data_type: double
        description: >-
          B: the order of size of the unseen crowd's net flow, as a fraction of the day's volume.
      - name: unseen_flow_low
        data_type: double
        description: The low end of its 95% interval. 0 if the data needs no unseen crowd.
      - name: unseen_flow_high
        data_type: double
        description: The high end. Null if the data sets no bound.
      - name: seen_flow
        data_type: double
        description: The median abs(Φ) of the stock-days, to set beside it.
      - name: intercept
        data_type: double
        description: c, in units of σ.
      - name: y_ratio
        data_type: double
        description: Y.
      - name: power_advantage
        data_type: double
        description: By how many standard errors the best plain power beats this curve.
