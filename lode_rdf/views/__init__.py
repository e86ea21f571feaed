"""How results are shown. Nothing here runs an engine.

A view turns a result into a neutral `document`, with names spelled by a `look`; `terminal` and `html` render that.
`records` gives the same results as JSON, and `drawing` as pictures.
"""
