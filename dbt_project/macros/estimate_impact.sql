{#
    Stores estimate_impact(phi, n) in the file. The curves are written into the macro as one
    list, so it needs no table, no join and no Python. A curve is log impact at size 0, then at
    the lookup's knots, which rise evenly in log size to 1. Curve 0 is the calibrated mix of N.
#}
{% macro store_estimate_impact(lookup) %}
    {% if execute %}
        {% set n_curves, n_knots, decades, logs = run_query(
            "select count(*), coalesce(max(len(knots)), 2), coalesce(-log10(min(knots[1])), 1),"
            ~ " flatten(list(list_transform(impacts, lambda impact:"
            ~ " round(ln(greatest(impact, 1e-300)), 6)) order by n))::varchar from " ~ lookup
        )[0] %}
        {% set place = "if(phi = 0, -1, (log10(greatest(abs(phi), 1e-300)) + " ~ decades ~ ") * " ~ (n_knots - 1) / decades ~ ")" %}
        {% set knot = "if(phi = 0, -1, least(greatest(floor(" ~ place ~ "), 0), " ~ (n_knots - 2) ~ "))" %}
        {% set at = "(coalesce(n, 0)::double * " ~ (n_knots + 1) ~ " + " ~ knot ~ " + 2)::bigint" %}
        create or replace macro main.estimate_impact(phi, n) as
        {% if n_curves == 0 %}
            case when coalesce(phi, n, 0) is not null then error(
                'The data shows no impact that can be told from noise. The table impact_law says why.'
            )::double end;
        {% else %}
            case
                when abs(phi) <= 1 and coalesce(n between 1 and {{ n_curves - 1 }} and n = floor(n), true)
                    then if(phi < 0, -1, 1) * exp(list_dot_product(
                        list_select('{{ logs }}'::double[], [{{ at }}, {{ at }} + 1]),
                        [1 - ({{ place }} - {{ knot }}), {{ place }} - {{ knot }}]::double[]
                    ))
            end;
        {% endif %}
        comment on macro main.estimate_impact is
        'Expected open-to-close move, in units of the day''s volatility, for a signed fraction phi of the day''s volume among n metaorders. A null n means the usual number of orders. Null if abs(phi) > 1 or n is beyond the data.'
    {% endif %}
{% endmacro %}
