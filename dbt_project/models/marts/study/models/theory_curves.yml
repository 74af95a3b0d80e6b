models:
  - name: theory_curves
    description: >-
      One row per point of the paper's theoretical figures, at the data's Σ (the paper's 0.8% if
      nothing is kept) and δ = ½.
    data_tests:
      - unique_and_finite:
          name: theory_curves_is_unique_and_finite
          arguments: {key: [curve, n_metaorders, correlation, phi]}
    columns:
      - name: curve
        data_type: varchar
        description: >-
          gaussian_by_n, levy_by_n (stability 1.5), sign_model_by_n, sign_model_by_correlation,
          intercept_by_correlation or rescaled_gaussian.
      - name: n_metaorders
        data_type: integer
        description: N. Null for rescaled_gaussian.
      - name: correlation
        data_type: double
        description: The sign correlation C_ε.
      - name: phi
        data_type: double
        description: The order's size; for rescaled_gaussian, over Σ√(N − 1).
      - name: normalized_impact
        data_type: double
        description: The expected impact over Y; for rescaled_gaussian, also over √(Σ√(N − 1)).
