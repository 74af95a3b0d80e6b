{# One test for a table's grain and for NaN or infinity in its numbers: each dbt node costs time. #}
{% test unique_and_finite(model, key) %}
    {% set columns = adapter.get_columns_in_relation(model) if execute else [] %}
    {{ coimpact.unsound_rows_sql(model, key, columns | selectattr('dtype', 'eq', 'DOUBLE') | map(attribute='name')) }}
{% endtest %}
