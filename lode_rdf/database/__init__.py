"""Facts in DuckDB or Spark, with only the schema in Python (docs/large-graphs.md).

A `connection` runs one SQL plan on either back end: `spark`, or `duck`, which cuts a query into `stages` if it must,
and keeps large files out of the `page_cache`.

`sources` sorts the files, `scanning` turns their lines into numbered triples (`odd_lines` takes the unusual ones,
`spelling` says which those are), and `sorting` hands the schema to the ordinary reader. What remains are `facts`, by
their `verbs`. The engines build on `sets` and `values`. `names` finds what a question or a report mentions, and
`writing` saves.
"""
