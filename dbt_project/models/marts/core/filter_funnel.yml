models:
  - name: filter_funnel
    description: One row per month and filter, in the order in which the filters apply.
    data_tests:
      - unique_and_finite:
          name: filter_funnel_is_unique_and_finite
          arguments: {key: [month, reason]}
    columns:
      - name: month
        data_type: date
        description: The first day of the calendar month.
      - name: step
        data_type: integer
        description: The filter's place in the order, from 1.
      - name: reason
        data_type: varchar
        description: >-
          netted_to_zero, no_bar, unusable_bar, exceeds_volume, not_in_universe, ends_late,
          too_short or high_participation.
      - name: n_reached
        data_type: bigint
        description: Metaorders that passed every earlier filter.
      - name: n_excluded
        data_type: bigint
        description: Metaorders that this filter excluded.
      - name: n_unchecked
        data_type: bigint
        description: Metaorders that passed it for lack of its input. 0 if the filter is off.
