"""Consequence-based reasoning in plain Python, complete for Horn-SRIQ and aware of where it is not.

`normalization` turns core forms into the five kinds of `axioms`, with `automata` for chains and `attributes` for
values. `saturation` is the calculus: it fills `contexts`, and reads the axioms about links through `labels`. `abox`
runs it over the entities, and `reduction` finds direct parents. `classifier` gathers what is decided, `questions` asks
it about statements, and `engine` is the front.
"""
