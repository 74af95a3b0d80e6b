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

unit_tests:
  - name: sizes_are_counted_by_side_and_together
    model: order_distributions
    given:
      - input: ref('int_order_histogram')
        rows: [{sign: 1, phi_bin: 0, n_metaorders: 2}, {sign: -1, phi_bin: 0, n_metaorders: 3}]
    expect:
      rows: [{side: all, n_metaorders: 5}, {side: buy, n_metaorders: 2}, {side: sell, n_metaorders: 3}]
