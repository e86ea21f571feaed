"""From core forms to the text that an engine is sent.

A `theory` is a knowledge base as one engine holds it, once it has passed the `global_restrictions`. Each form goes
through `rewriting`, which calls on `data`, `swrl`, `chains` and `workarounds`, and then through `translation`
into text. The names that they make up on the way are `fresh`.
"""
