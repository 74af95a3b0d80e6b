{#
    DuckDB's DDL is transactional, so a table is replaced in place. The adapter's own version
    renames through a backup and looks for indexes and foreign keys, which takes a dozen more
    statements a model, and more time than most models here do.
#}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set target = this.incorporate(type='table') %}
    {{ run_hooks(pre_hooks) }}
    {% if model.language == 'python' %}
        {# It writes through a cursor of its own, and may read its last result meanwhile. #}
        {% set fresh = make_intermediate_relation(target) %}
        {{ drop_relation_if_exists(load_cached_relation(fresh)) }}
        {% call statement('main', language='python', auto_begin=false) -%}
            {{- create_table_as(false, fresh, compiled_code, 'python') }}
        {%- endcall %}
        {% call statement('swap') %}
            drop table if exists {{ target }};
            alter table {{ fresh }} rename to {{ target.identifier }}
        {% endcall %}
    {% else %}
        {% call statement('main') %}{{ replace_table(target, compiled_code) }}{% endcall %}
    {% endif %}
    {{ run_hooks(post_hooks) }}
    {% do adapter.commit() %}
    {{ return({'relations': [target]}) }}
{% endmaterialization %}


{# The adapter's create_table_as enforces the contract, so the described columns all exist. #}
{% macro replace_table(target, select) %}
    {% set existing = load_cached_relation(target) %}
    {% if existing is not none %}drop {{ existing.type }} {{ existing }};{% endif %}
    {{ create_table_as(false, target, select) }}
    {% if config.persist_relation_docs() %}
        comment on table {{ target }} is {{ text_literal(model.description) }};
        {% for name, column in model.columns.items() %}
            comment on column {{ target }}."{{ name }}" is {{ text_literal(column.description) }};
        {% endfor %}
    {% endif %}
{% endmacro %}


{% macro text_literal(text) -%}
    '{{ text | replace("'", "''") }}'
{%- endmacro %}
