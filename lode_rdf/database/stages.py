"""Cuts a query into stages, so that each grouping reads a stored table.

DuckDB cannot spill a grouping once a part of its input has ended without spilling. A union comes in such parts, and so
does a join that is too large for memory. A table comes in one.
"""

from collections.abc import Callable

import sqlglot
from sqlglot import exp


def in_stages(query: str, new_name: Callable[[], str]) -> tuple[dict[str, str], str]:
    """The tables to store, in order, each with its query; and what is left of this one."""
    stages: dict[str, str] = {}

    def stored(rows: exp.Expr) -> exp.Select:
        stages[table := new_name()] = rows.sql("duckdb")
        return exp.select("*").from_(table)

    whole = exp.Subquery(this=sqlglot.parse_one(query, read="duckdb"))
    for part in reversed([*whole.find_all(exp.Select, exp.SetOperation)]):  # inner parts first
        if isinstance(part, exp.Except):
            part.set("this", stored(part.this))
        elif _only_drops_repeats(part):
            part.set("distinct", None if isinstance(part, exp.Select) else False)
            part.replace(stored(part).distinct())
        elif part.args.get("group") and isinstance(source := part.args["from_"].this, exp.Subquery):
            source.set("this", stored(source.this))
    return stages, whole.this.sql("duckdb")


def _only_drops_repeats(part: exp.Expr) -> bool:
    is_cut_or_sorted = any(map(part.args.get, ("limit", "order")))
    return isinstance(part, exp.Select | exp.Union) and bool(part.args.get("distinct")) and not is_cut_or_sorted
