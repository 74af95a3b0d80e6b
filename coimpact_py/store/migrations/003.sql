-- Format 3: flows; a bar's VWAP; spreads; cancellation times; orders that got no fill.

-- A group's net shares, on a day or at a moment of it.
create table raw.flows (
    load_id integer not null,
    row_number bigint not null,
    trade_date date not null,
    dated_at timestamp,
    symbol varchar not null,
    investor varchar,
    sign tinyint not null,
    quantity double not null,
    starts_at timestamp,
    starts_at_is_utc boolean,
    has_bare_utc_time boolean
);

alter table raw.bars add column vwap double;
alter table raw.bars add column spread_bps double;
alter table raw.symbols add column spread_bps double;

alter table raw.trade_extras add column spread_bps double;
alter table raw.trade_extras add column cancel_time timestamp;
alter table raw.trade_extras add column cancel_time_is_utc boolean;
alter table raw.orders add column spread_bps double;
alter table raw.orders add column cancel_time timestamp;
alter table raw.orders add column cancel_time_is_utc boolean;

-- A row of metaorders with no fill is kept here, and needs no id.
alter table raw.orders alter column order_id drop not null;

-- A null revision has `run` look again at a file that may have these columns.
update raw.loads set revision = null
where
    regexp_matches(notes, '(?i)columns not used:.*(spread|cancel|expir)')
    and kind in ('metaorders', 'executions', 'orders', 'bars')
    or regexp_matches(notes, '(?i)columns not used:.*(vw|av(era)?g|turnover|amount|val)')
    and kind = 'bars';
