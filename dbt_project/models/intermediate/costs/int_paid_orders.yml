unit_tests:
  - name: an_order_with_no_price_is_left_out
    model: int_paid_orders
    given:
      - input: ref('int_plain_orders')
        rows:
          - {metaorder_id: 1, price: 8, participation_rate: 0.5}
      - input: ref('int_order_arrivals')
        rows:
          - {metaorder_id: 2, price: 8, quantity: 5, interval_volume: 20}
          - {metaorder_id: 3, quantity: 5}
    expect:
      rows:
        - {metaorder_id: 1, participation_rate: 0.5}
        - {metaorder_id: 2, participation_rate: 0.25}
