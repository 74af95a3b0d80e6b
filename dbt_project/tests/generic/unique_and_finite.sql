{# One test for a table's grain and for NaN or infinity in its numbers: each dbt node costs time. #}
{% test unique_and_finite(model, key) %}
    {% set columns = adapter.get_columns_in_relation(model) if execute else [] %}
    select 'repeated key' as fault, ({{ key | join(', ') }}, 0)::varchar as example
    from {{ model }}
    group by {{ key | join(', ') }}
    having count(*) > 1
    union all
    select 'not finite' as fault, ({{ key | join(', ') }}, 0)::varchar as example
    from {{ model }}
    where false
        {% for column in columns if column.dtype == 'DOUBLE' %}
            or not isfinite({{ column.quoted }})
        {% endfor %}
{% endtest %}
