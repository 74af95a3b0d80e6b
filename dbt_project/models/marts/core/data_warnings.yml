models:
  - name: data_warnings
    description: >-
      One row per kind of warning and subject: input that loaded, and may not mean what it seems to.
    data_tests:
      - unique_and_finite:
          name: data_warnings_is_unique_and_finite
          arguments: {key: [code, subject]}
    columns:
      - name: code
        data_type: varchar
        description: The kind of warning.
      - name: subject
        data_type: varchar
        description: The symbol, date, file or N concerned. Null if it concerns the whole data.
      - name: n_affected
        data_type: bigint
        description: How many orders, rows, investor-days or stock-days.
      - name: message
        data_type: varchar
        description: What was seen, and what to do.
