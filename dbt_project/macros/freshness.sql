{#
    Each model records the versions of what it really read. The view internal.stale_models sets
    them beside today's. A view has no rows of its own, so its readers also read its parents.
#}
{% macro inputs_of(node) %}
    {% set names = [] %}
    {% for parent in parents_of(node) %}
        {% if parent.resource_type == 'source' %}
            {% do names.append('(' ~ (parent.name if parent.name in ('settings', 'product') else 'loads') ~ ')') %}
        {% else %}
            {% do names.append(parent.name) %}
        {% endif %}
    {% endfor %}
    {{ return(names | unique | sort) }}
{% endmacro %}


{% macro parents_of(node) %}
    {% set parents = [] %}
    {% for id in node.depends_on.nodes %}
        {% set parent = graph.sources[id] if id.startswith('source.') else graph.nodes[id] %}
        {% do parents.append(parent) %}
        {% if parent.config.get('materialized') == 'coimpact_view' %}{% do parents.extend(parents_of(parent)) %}{% endif %}
    {% endfor %}
    {{ return(parents) }}
{% endmacro %}


{# A Python model's compiled code also holds its config, which differs from project to project. #}
{% macro code_digest() -%}
    {{ local_md5(model.raw_code if model.language == 'python' else without_database(compiled_code)) }}
{%- endmacro %}


{# The code of this model and of all its ancestors, as they were last built. #}
{% macro lineage_sql(inputs) %}
    select md5('{{ code_digest() }}' || coalesce(bit_xor(md5_number(model || lineage))::varchar, ''))
    from internal.built_models
    where list_contains({{ inputs }}::varchar[], model)
{% endmacro %}


{#
    Whether every ancestor is up to date. Only then do a month's rows match the month's version.
    In a run of all the models they are, since dbt skips whatever follows a failure.
#}
{% macro has_fresh_ancestors_sql(inputs) %}
    {% set left_out = graph.nodes.values() | rejectattr('unique_id', 'in', selected_resources) %}
    {% if 'model' not in left_out | map(attribute='resource_type') %}
        select true
    {% else %}
        with recursive ancestors (model) as (
            select unnest({{ inputs }}::varchar[])
            union
            select unnest(built.inputs) from internal.built_models as built inner join ancestors using (model)
        )

        select not exists (
            from ancestors
            where model not in (select name from internal.versions) or model in (from internal.stale_models)
        )
    {% endif %}
{% endmacro %}


{% macro record_build(is_sure='true') %}
    delete from internal.built_models where model = '{{ this.identifier }}';
    {% if config.get('materialized') == 'coimpact_view' %}
        insert into internal.built_models values ('{{ this.identifier }}', [], md5('{{ code_digest() }}'), '');
    {% else %}
        {% set inputs = inputs_of(model) %}
        insert into internal.built_models by name
        select
            '{{ this.identifier }}' as model,
            {{ inputs }}::varchar[] as inputs,
            ({{ lineage_sql(inputs) }}) as lineage,
            if({{ is_sure }}, coalesce(bit_xor(version)::varchar, ''), uuid()::varchar) as versions_read
        from internal.versions
        where list_contains({{ inputs }}::varchar[], name);
    {% endif %}
{% endmacro %}


{% macro forget_builds(names) %}
    delete from internal.built_models where list_contains({{ names }}::varchar[], model);
    delete from internal.built_months where list_contains({{ names }}::varchar[], model);
{% endmacro %}
