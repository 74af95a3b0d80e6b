models:
  - name: market_statistics
    description: One row per summary figure, beside the paper's.
    data_tests:
      - unique_and_finite:
          name: market_statistics_is_unique_and_finite
          arguments: {key: [statistic]}
    columns:
      - name: statistic
        data_type: varchar
        description: >-
          mean_n, phi_std, phi_std_exponent, sign_correlation, sign_correlation_plateau,
          participation_exponent, duration_exponent, participation_duration_correlation or
          volume_share.
      - name: value
        data_type: double
        description: The measured value. Null with insufficient data.
      - name: standard_error
        data_type: double
        description: >-
          Clustered by date; for an exponent, that of the line through the bins. Null where none is
          computed.
      - name: paper_value
        data_type: double
        description: The paper's value. Null if it gives none.
      - name: status
        data_type: varchar
        description: ok or insufficient_data.
