"""The one typed model, and what it means.

`names`, `concepts` and `statements` are the model, and an `ontology` holds statements, the atomic ones as `facts`.
`core` lowers statements to the few forms that engines read; `rbox`, `hierarchy` and `locality` are built from those.
`values`, `dtypes` and `patterns` say which value is in which data range.
"""
