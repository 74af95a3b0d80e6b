models:
  - name: simulated_curves
    description: >-
      One row per distribution of sizes, N from 2 to 10, and size: the paper's simulation, with
      40,000 draws.
    data_tests:
      - unique_and_finite:
          name: simulated_curves_is_unique_and_finite
          arguments: {key: [model, n_metaorders, phi]}
    columns:
      - name: model
        data_type: varchar
        description: sign_model (half-normal sizes) or sign_model_observed (the data's sizes).
      - name: n_metaorders
        data_type: integer
        description: "{{ doc('coimpact_n_metaorders') }}"
      - name: phi
        data_type: double
        description: The order's size, as a fraction of the day's volume.
      - name: normalized_impact
        data_type: double
        description: The simulated impact over Y.
      - name: standard_error
        data_type: double
        description: Its Monte Carlo standard error.
