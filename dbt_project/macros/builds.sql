{# Stores any vars, so that a value once set stays with the warehouse. #}
{% macro begin_build() %}
    {% if execute and flags.WHICH in ('build', 'run') %}
        {% set changes = dict(invocation_args_dict.get('vars') or {}) %}
        {% for row in run_query('select name from raw.settings') if row[0] not in changes %}
            {% if var(row[0], '') != '' %}{% do changes.update({row[0]: var(row[0])}) %}{% endif %}
        {% endfor %}
        {% do run_query(build_start_sql(changes)) %}
    {% endif %}
{% endmacro %}


{% macro build_start_sql(changes) %}
    {% if changes %}
        update raw.settings
        set value = json_extract_string((
            select settings_with_changes(
                json_group_object(name, value), {{ text_literal(tojson(changes)) }}
            )
            from raw.settings
        ), name);
    {% endif %}
    insert into raw.builds
    select
        (select coalesce(max(build_id), 0) + 1 from raw.builds),
        make_timestamp(epoch_us(now())),
        product.version,
        input_state.input_state,
        'unfinished'
    from internal.product, raw.input_state
{% endmacro %}


{# Only a run of every model counts as a build: after any other, one is still due. #}
{% macro end_build(results) %}
    {% if execute and flags.WHICH in ('build', 'run') %}
        {% set n_models = graph.nodes.values() | selectattr('resource_type', 'eq', 'model') | list %}
        {% set n_run = results | selectattr('node.resource_type', 'eq', 'model') | list %}
        {% set failures = results | selectattr('status', 'in', ['error', 'fail', 'skipped']) | list %}
        {% set is_whole = n_run | length == n_models | length %}
        {% do run_query(
            "update raw.builds set finished_at = make_timestamp(epoch_us(now())), status = '"
            ~ ('failed' if failures else 'success' if is_whole else 'partial')
            ~ "' where status = 'unfinished' and build_id = (select max(build_id) from raw.builds)"
        ) %}
    {% endif %}
{% endmacro %}
