"""Values and data ranges, in the few dtypes that the engines get right.

`ranges` takes them apart. It leaves numbers to `numbers`, dates and the like to `slices`, and text to `texts`, which
spells it in the engines' `alphabet`. What a value or a pattern means is for `lode_rdf.logic` to say.
"""
