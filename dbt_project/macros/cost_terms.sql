{#
    What a cause added to an order is a sum of the order's terms, each times a fitted coefficient. So the
    terms can be summed by month and kept, and a refit prices those sums as it would each order.
#}
{% macro cause(name, terms) -%}
    ({{ {
        'constant': 'model.own_constant * @.fill_rate + model.rest_constant * @.unfilled',
        'spread': 'model.own_spread_effect * (@.known_spread + coalesce(model.usual_spread, 0) * @.unknown_spread)
            + model.own_thinness_effect * @.filled_thinness',
        'drift': 'model.drift_y_ratio * @.filled_root',
        'impact': '(model.own_y_ratio - model.rest_y_ratio) * @.paid_root
            + (model.rest_y_ratio - model.drift_y_ratio) * @.filled_root
            + model.own_participation_effect * coalesce(
                @.root_by_speed - model.usual_participation_level * @.root_with_speed
                - model.usual_participation_slope * @.root_by_size,
                0
            )',
        'crowding': 'coalesce(model.crowding_effect, 0) * @.crowding',
        'market': 'model.market_effect * @.market_term',
    }[name] | replace('@', terms) }})
{%- endmacro %}


{# What the attribution's causes leave of a total. Each is a column named for its unit, as in spread_bps. #}
{% macro unexplained(total, unit) -%}
    {{ total }} - spread_{{ unit }} - impact_{{ unit }} - crowding_{{ unit }} - market_{{ unit }}
{%- endmacro %}


{# What a scorecard judges: the shortfall less all that the order's difficulty accounts for. #}
{% macro beyond_difficulty(terms) -%}
    ({{ terms }}.shortfall {% for name in ['constant', 'spread', 'drift', 'impact', 'crowding'] %} - {{ cause(name, terms) }}{% endfor %})
{%- endmacro %}


{# A struct with a sum for each term of int_cost_terms, which takes the place of @ in `pattern`. #}
{% macro term_sums(pattern) -%}
    struct_pack(
        {% for name in [
            'shortfall', 'fill_rate', 'unfilled', 'known_spread', 'unknown_spread', 'filled_thinness', 'filled_root',
            'paid_root', 'root_with_speed', 'root_by_speed', 'root_by_size', 'crowding', 'market_term',
        ] -%}
            {{ name }} := sum({{ pattern | replace('@', name) }}){{ ',' if not loop.last }}
        {% endfor %}
    )
{%- endmacro %}


{# All of the fit that the terms themselves depend on. The shift is on a fixed grid, so it seldom moves. #}
{% macro cost_shape(fit='internal.int_shortfall_fit') -%}
    select benchmark, shift, usual_lives from {{ fit }} where own_y_ratio is not null
{%- endmacro %}
