models:
  - name: joint_distribution
    description: >-
      One row per cell of volume duration D and participation rate π, a tenth of a decade each way.
    data_tests:
      - unique_and_finite:
          name: joint_distribution_is_unique_and_finite
          arguments: {key: [duration_low, participation_low]}
    columns:
      - name: duration_low
        data_type: double
        description: The cell's lower edge in D.
      - name: duration_high
        data_type: double
        description: Its upper edge in D.
      - name: participation_low
        data_type: double
        description: Its lower edge in π.
      - name: participation_high
        data_type: double
        description: Its upper edge in π.
      - name: n_metaorders
        data_type: bigint
        description: How many metaorders.
      - name: density
        data_type: double
        description: The probability density, per unit of D and of π.

unit_tests:
  - name: months_and_sides_add_up
    model: joint_distribution
    given:
      - input: ref('int_order_histogram')
        rows:
          - {duration_bin: 0, participation_bin: 10, n_metaorders: 2}
          - {duration_bin: 0, participation_bin: 10, n_metaorders: 3}
          - {n_metaorders: 9}
    expect:
      rows: [{duration_low: 1, participation_low: 10, n_metaorders: 5}]
