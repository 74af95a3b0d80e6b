models:
  - name: curve_fits
    description: One row per curve, segment and form, fitted to the bins up to fit_max_phi.
    data_tests:
      - unique_and_finite:
          name: curve_fits_is_unique_and_finite
          arguments: {key: [curve, segment, form]}
    columns:
      - name: curve
        data_type: varchar
        description: "{{ doc('coimpact_curve') }}"
      - name: segment
        data_type: varchar
        description: "{{ doc('coimpact_segment') }}"
      - name: form
        data_type: varchar
        description: >-
          square_root: Y√φ. power_law: Yφ^δ. shifted_root: A√(φ + B). logarithm: a·log₁₀(1 + bφ).
      - name: amplitude
        data_type: double
        description: Y, A or a, in units of σ. Null with insufficient data.
      - name: amplitude_error
        data_type: double
        description: Its standard error, clustered by date. Null with insufficient data.
      - name: shape
        data_type: double
        description: δ, B or b. Null for square_root, or with insufficient data.
      - name: shape_error
        data_type: double
        description: Its standard error, clustered by date. Null with shape.
      - name: n_bins
        data_type: integer
        description: How many bins were fitted.
      - name: chi_squared
        data_type: double
        description: >-
          The misses squared, under the bins' covariance clustered by date. Null with too few dates
          or bins.
      - name: p_value
        data_type: double
        description: >-
          The chance of so large a miss if the curve were right (Hotelling's test). Null with
          chi_squared.
      - name: status
        data_type: varchar
        description: >-
          ok; not_identified, if there is no clear impact or the shape is unknown or on a bound; or
          insufficient_data.
