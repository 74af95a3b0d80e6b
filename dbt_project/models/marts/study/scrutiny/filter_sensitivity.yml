models:
  - name: filter_sensitivity
    description: >-
      One row: what the filters removed, and the study's answers with and without them.
    columns:
      - name: n_stock_days
        data_type: bigint
        description: Stock-days with no filter.
      - name: removed_share
        data_type: double
        description: >-
          The share of gross flow that the filters removed, with each order as a fraction of its
          day's volume.
      - name: flipped_share
        data_type: double
        description: The share of stock-days on which they turn the net flow's sign.
      - name: balanced_share
        data_type: double
        description: The share whose unfiltered buys equal their sells.
      - name: is_artefact
        data_type: boolean
        description: >-
          Whether the unfiltered net flow is under a tenth of the filtered one, which the filters
          then made.
      - name: y_ratio
        data_type: double
        description: Y of the square root of the net flow, as in ansatz_fits.
      - name: y_ratio_low
        data_type: double
        description: The low end of its 95% interval.
      - name: y_ratio_high
        data_type: double
        description: The high end.
      - name: verdict
        data_type: varchar
        description: >-
          Which is favoured: net_flow, additive or cannot_tell.
      - name: advantage
        data_type: double
        description: By how many standard errors net flow beats added impacts.
      - name: unfiltered_y_ratio
        data_type: double
        description: Y with no filter. Null if it cannot be fitted.
      - name: unfiltered_y_ratio_low
        data_type: double
        description: The low end of its 95% interval.
      - name: unfiltered_y_ratio_high
        data_type: double
        description: The high end.
      - name: unfiltered_verdict
        data_type: varchar
        description: The verdict with no filter.
      - name: unfiltered_advantage
        data_type: double
        description: The advantage with no filter.
      - name: y_depends_on_filters
        data_type: boolean
        description: >-
          Whether the two intervals of Y are apart, and the two Y differ by over a quarter.
      - name: verdict_depends_on_filters
        data_type: boolean
        description: Whether the two verdicts differ.
      - name: y_move
        data_type: double
        description: The gap between the two Y, over the larger. Null if either cannot be fitted.
      - name: is_y_move_clear
        data_type: boolean
        description: Whether the two intervals of Y are apart.
      - name: is_y_move_large
        data_type: boolean
        description: Whether y_move is over a quarter.

unit_tests:
  - name: the_filters_flip_a_day_and_the_sign_of_y
    model: filter_sensitivity
    given:
      - input: ref('int_unfiltered_flows')
        rows:
          - {exceeds_volume: false, gross_phi: 3, net_phi: -1, kept_gross_phi: 1, kept_net_phi: 1}
          - {exceeds_volume: false, gross_phi: 1, net_phi: 1, kept_gross_phi: 1, kept_net_phi: 1}
      - input: ref('ansatz_fits')
        rows: [{variant: square_root, y_ratio: -2, y_ratio_low: -3, y_ratio_high: -1}]
      - input: ref('int_unfiltered_fits')
        rows: [{variant: square_root, y_ratio: 4, y_ratio_low: 3, y_ratio_high: 5}]
    expect:
      rows: [{removed_share: 0.5, flipped_share: 0.5, y_move: 1.5, y_depends_on_filters: true, is_artefact: false}]
