"""OWL 2 DL and the profiles EL, QL and RL, by the W3C's "Structural Specification" and "Profiles".

`checking` takes each statement, in plain OWL, through `dl` (with `datatypes`, `anonymous` and `triples`) and the
three `grammars`, and gathers the `results`. A profile is a matter of spelling, so these read statements and not their
core forms.
"""
