"""The notation: its reader and its printers.

The `lexer` feeds four parsers, each built on the last: of concepts, of statements, of interpretations, of documents;
`wrappers` skips what a slide puts around statements. They give drafts, in which a name's kind may be open. `readings`
lists the kinds that fit and `kind_inference` chooses; `reader` and `questions` run these steps. `printer` spells one
expression, with names from `naming`, and `writer` a whole file. `plain_lines` is the quick way through a large one.
"""
