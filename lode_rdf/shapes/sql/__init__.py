"""Validation of the facts in a database. SQL sorts nodes and links into *cells* that no shape can tell apart.

The `graph` in memory is a sample, with the first members of each cell, so the ordinary checks group it, have it judged
and word the report. `validation` then takes in more of the cells that fail. `metadata` finds what is no part of the
graph, and `closed` makes the cells for the rules that count.
"""
