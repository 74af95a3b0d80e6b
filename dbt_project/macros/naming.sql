{# A schema's name is used as it stands, not appended to the target's. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}


{# The database's name is the file's, so a view that kept it would break on a rename. #}
{% macro duckdb__create_view_as(relation, sql) -%}
    {% if config.get('contract').enforced %}{{ get_assert_columns_equivalent(sql) }}{% endif %}
    create view {{ relation }} as (
        {{ sql | replace(adapter.quote(relation.database) ~ '."', '"') }}
    );
{%- endmacro %}
