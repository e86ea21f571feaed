"""Runs the rows on facts in a database, by abstraction refinement (Glimm, Kazakov, Liebig, Tran and Vialard, 2014).

Each node has a *type*: its set of labels. The `abstraction` is a run in memory with one node for each type, and says
what a type's labels imply, also through anonymous successors. The `saturation` passes labels along the real `links`,
which refines the types, until nothing changes. `equality` merges nodes, `successors` spells out the few anonymous ones
that chains need, `attributes` places the values, and `clashes` has the last look. `expansion` shows a run to its users.
"""
