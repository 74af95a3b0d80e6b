models:
  - name: order_distributions
    description: One row per measure, side and tenth of a decade.
    data_tests:
      - unique_and_finite:
          name: order_distributions_is_unique_and_finite
          arguments: {key: [measure, side, bin_low]}
    columns:
      - name: measure
        data_type: varchar
        description: phi (its absolute value), participation_rate or volume_duration.
      - name: side
        data_type: varchar
        description: all; or buy or sell, for phi.
      - name: bin_low
        data_type: double
        description: The bin's lower edge.
      - name: bin_high
        data_type: double
        description: Its upper edge.
      - name: n_metaorders
        data_type: bigint
        description: How many metaorders.
      - name: density
        data_type: double
        description: The probability density, per unit of the measure.
