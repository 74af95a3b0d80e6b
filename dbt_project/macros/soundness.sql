{# One row for each repeated key, and for each row with NaN or infinity in a number. #}
{% macro unsound_rows_sql(relation, key, among='true') %}
    select 'repeated key' as fault, ({{ key | join(', ') }}, 0)::varchar as example
    from {{ relation }}
    where {{ among }}
    group by {{ key | join(', ') }}
    having count(*) > 1
    union all
    select 'not finite' as fault, ({{ key | join(', ') }}, 0)::varchar as example
    from {{ relation }}
    where {{ among }} and greatest(unpack(
        if(typeof(columns(*)) = 'DOUBLE', isfinite(try_cast(columns(*) as double)) = false, false)
    ))
{% endmacro %}


{#
    The model's unique_and_finite test, run in the transaction that writes its rows. That spares
    dbt a node, and a monthly build the months that it left alone.
    `written` picks the new rows. Their keys are also sought in the old ones.
#}
{% macro refuse_unsound_rows(target, written=none) %}
    {# Every model is given the same graph, so its tests are sought once. #}
    {% if 'tests_by_model' not in graph %}
        {% do graph.update(tests_by_model=dict(graph.nodes.values() | selectattr('attached_node') | groupby('attached_node'))) %}
    {% endif %}
    {% for test in graph.tests_by_model.get(model.unique_id, [])
        if test.get('test_metadata', {}).get('name') == 'unique_and_finite' %}
        {% set key = test.test_metadata.kwargs.key %}
        {% set among = 'true' %}
        {% if written %}
            {# Given as constants, the ends let DuckDB skip the other rows unread. #}
            {% set among = key[0] ~ " between getvariable('lowest_key') and getvariable('highest_key')" %}
            set variable lowest_key = (select min({{ key[0] }}) from {{ target }} where {{ written }});
            set variable highest_key = (select max({{ key[0] }}) from {{ target }} where {{ written }});
            select error('{{ test.name }} fails. A row has no {{ key[0] }}') from {{ target }} where {{ key[0] }} is null;
        {% endif %}
        select error('{{ test.name }} fails. ' || fault || ': ' || example)
        from ({{ unsound_rows_sql(target, key, among) }});
    {% endfor %}
{% endmacro %}
