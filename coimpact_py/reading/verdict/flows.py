"""Flow tables: each line has become a row for each group of investors and side."""

from itertools import combinations

from coimpact_py.reading.values.batch import Batch
from coimpact_py.reading.values.cast import FILTERED

_SAMPLED_LINES = 2000
_MAX_PARTS = 4


def settle_flows(batch: Batch) -> None:
    roles = [role for _, role, _ in batch.layout.flow_columns]
    role = f"{roles}[(row_number - 1) % {len(roles)} + 1]"
    batch.con.execute(f"""
        update typed set sign = -1 where {role} = 'sell';
        update typed set outcome = 'shares bought are negative'
        where {role} = 'buy' and is_negative and outcome is null""")
    if "quantities" not in batch.layout.trust:
        _check_totals(batch, len(roles))
    if batch.layout.net_groups:
        # A group's sells are the row after its buys, which takes their net.
        batch.con.execute(f"""
            create or replace temp table nets as
            select min(position) as first, max(position) as last, sum(sign * quantity) as net
            from typed where outcome is null
            group by file, (row_number - 1) // {len(roles)}, investor having count(*) = 2;
            update typed set outcome = '{FILTERED}' where position in (select last from nets);
            update typed set quantity = abs(net), sign = sign(net),
                outcome = if(net = 0, '{FILTERED}', null)
            from nets where position = first""")
    for file in range(len(batch.sources)):
        batch.note(file, f"it is a flow table, so each line counts as {len(roles)} rows")


def _check_totals(batch: Batch, per_line: int) -> None:
    """A group whose flow is the sum of some others' is their total, and would count them twice."""
    groups = list(batch.layout.groups)
    for file in range(len(batch.sources)):
        lines = [
            [nets.get(group, 0) for group in groups]
            for (nets,) in batch.rows(f"""
                select map(list(investor), list(net)) from (
                    select (row_number - 1) // {per_line} as line, investor,
                        sum(sign * quantity) as net
                    from typed where file = {file} and outcome is null
                        and row_number <= {_SAMPLED_LINES * per_line}
                    group by all
                ) group by line""")
        ]
        for total, name in enumerate(groups):
            others = [at for at in range(len(groups)) if at != total]
            telling = [line for line in lines if line[total]]
            sizes = {*range(2, min(_MAX_PARTS, len(others)) + 1), len(others)} - {0, 1}
            for parts in (parts for size in sorted(sizes) for parts in combinations(others, size)):
                if _adds_up(telling, total, parts):
                    batch.refuse(
                        file,
                        f"the group {name!r} is the sum of "
                        f"{', '.join(groups[at] for at in parts)}, "
                        "so their trades would count twice. Take it out of `groups`.",
                    )


def _adds_up(lines: list[list[float]], total: int, parts: tuple[int, ...]) -> bool:
    n_allowed = len(lines) // 20  # Publishers round, and make mistakes.
    for line in lines:
        n_allowed -= abs(sum(line[at] for at in parts) - line[total]) > 1e-3 * abs(line[total])
        if n_allowed < 0:
            return False
    return any(sum(line[at] != 0 for at in parts) > 1 for line in lines) and len(lines) > 1


def check_no_total_group(batch: Batch) -> None:
    """Groups are added up, so a row for all of them would count the flow twice."""
    for file, name in batch.rows("""
        select file,
            min(investor) filter (regexp_full_match(investor, '(?i)all|.*\\btotal\\b.*|sum'))
                as name
        from typed where outcome is null
        group by file having name is not null and count(distinct investor) > 1 order by file"""):
        column = batch.mapping.header[batch.mapping.columns["group"][0]]
        batch.refuse(
            file,
            f"the group {name!r} looks like the other groups' total, so their flow would count "
            f"twice. Leave it out with `skip: {{{column}: [{name}]}}`. If it is a group of its "
            "own, give `trust: [quantities]`.",
        )
