{# The labels that have a column each. Any others are in the map `labels`. #}
{% macro each_label(pattern) -%}
    {% for name in ['strategy', 'algo', 'portfolio', 'trader', 'venue', 'sector'] -%}
        {{ pattern | replace('@', name) }}{{ ', ' if not loop.last }}
    {%- endfor %}
{%- endmacro %}


{% macro labels_of(relation) -%}
    {{ each_label(relation ~ '.@') }}, {{ relation }}.labels
{%- endmacro %}


{# In a group: each label if the rows agree on it, and the distinct maps for agreed_map. #}
{% macro agreed_labels() -%}
    {{ each_label("if(min(@) != max(@), '(mixed)', min(@)) as @") }},
    list(distinct labels) filter (where labels is not null) as label_maps
{%- endmacro %}


{% macro agreed_map() -%}
    map_from_entries(list_transform(
        list_sort(list_distinct(flatten(list_transform(label_maps, lambda one: map_keys(one))))),
        lambda name: (
            name,
            if(
                list_unique(list_transform(label_maps, lambda one: one[name])) > 1,
                '(mixed)',
                list_min(list_transform(label_maps, lambda one: one[name]))
            )
        )
    ))
{%- endmacro %}


{# Each label from the first of these relations that has it. #}
{% macro first_labels(relations) -%}
    {{ each_label('coalesce(' ~ relations | join('.@, ') ~ '.@) as @') }},
    case
        when coalesce({{ relations | join('.labels, ') }}.labels) is not null
            then map_concat({{ relations | reverse | join('.labels, ') }}.labels)
    end as labels
{%- endmacro %}


{#
    Groups rows by `keys` three times in one pass: with the investor, with the broker, and with the
    labels. name_columns goes with it. The last grouping, which is_whole, also serves for totals.
#}
{% macro name_sets(keys) -%}
    grouping sets (({{ keys }}, investor), ({{ keys }}, broker), ({{ keys }}, {{ each_label('@') }}, labels))
{%- endmacro %}


{% macro name_columns() -%}
    investor, broker, {{ each_label('@') }}, labels, grouping(labels) = 0 as is_whole
{%- endmacro %}


{# Each row of name_sets once for every name that it goes by: its investor, broker and month, and each label. #}
{% macro by_every_name(rows, and_all=false) -%}
    {% if and_all %}
        select *, 'all' as dimension, 'all' as name from {{ rows }} where is_whole
        union all
    {% endif %}
    {% for dimension in ['investor', 'broker'] %}
        select *, '{{ dimension }}' as dimension, {{ dimension }} as name from {{ rows }}
        where {{ dimension }} is not null
        union all
    {% endfor %}
    select *, 'month' as dimension, strftime(trade_date, '%Y-%m') as name from {{ rows }} where is_whole
    union all
    select * exclude (label), label.key as dimension, label.value as name
    from (
        select
            *,
            unnest(
                [{{ each_label("{'key': '@', 'value': @}") }}] || coalesce(map_entries(labels), [])
            ) as label
        from {{ rows }}
        where coalesce({{ each_label('@') }}) is not null or labels is not null
    ) as labelled
    where label.value is not null
{%- endmacro %}
