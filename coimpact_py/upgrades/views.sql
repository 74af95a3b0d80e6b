-- Relations that are current after a load, without a build. Their comments come from sources.yml.

-- The present version of all that a model can read. Versions are combined by xor, since every model does
-- so in every build and a sorted list is slow. No two are alike, so none cancel.
-- A time zone that is only assumed differs from the same one stated.
create or replace view internal.versions as
select
    '(loads)' as name,
    md5_number(concat(
        bit_xor(md5_number(concat(load_id, '.', revision))), '|', (select count(*) from raw.hidden_days)
    )) as version
from raw.loads
where withdrawn_at is null
union all
select
    '(settings)',
    bit_xor(md5_number(concat(name, '=', coalesce(value, default_value || if(name = 'timezone', '?', '')))))
from raw.settings
where restates != 'machine'
union all
select
    '(product)',
    md5_number(version)
from internal.product
union all
select
    model,
    md5_number(model || lineage || versions_read)
from internal.built_models;

create or replace view raw.input_state as
select bit_xor(version)::varchar as input_state
from internal.versions
where name in ('(loads)', '(settings)');

-- The null keeps a model that has no inputs, which a failed test can make stale.
create or replace view internal.stale_models as
select built.model
from (
    select
        model,
        versions_read,
        unnest(inputs || [null]) as parent
    from internal.built_models
) as built
left join internal.versions as versions on built.parent = versions.name
group by built.model, built.versions_read
having built.versions_read != coalesce(bit_xor(versions.version)::varchar, '');

create or replace view main.loads as
select
    load_id,
    kind,
    path,
    layout,
    case
        when withdrawn_at is not null then 'withdrawn'
        when load_id in (
            select replaced_load_id
            from (
                select
                    load_id,
                    replaced_load_id
                from raw.replacements
                union
                select
                    load_id,
                    replaced_load_id
                from raw.replaced_rows
            ) as either
            where load_id in (
                select load_id from raw.loads
                where withdrawn_at is null
            )
        ) then 'restated'
        else 'active'
    end as status,
    first_date,
    last_date,
    rows_read,
    rows_loaded,
    rows_rejected,
    rows_filtered,
    rows_duplicate,
    notes,
    is_synthetic,
    sha256,
    loaded_at,
    withdrawn_at,
    rows_replaced
from raw.loads;

create or replace view main.rejected_rows as
select
    rejected.load_id,
    loads.path as file,
    rejected.line,
    rejected.reason,
    rejected.row_text
from raw.rejected_rows as rejected
inner join raw.loads as loads on rejected.load_id = loads.load_id;

create or replace view main.settings as
select
    name,
    coalesce(value, default_value) as value,
    default_value,
    description
from raw.settings;

create or replace view main.builds as
select
    build_id,
    finished_at,
    version,
    status
from raw.builds;
