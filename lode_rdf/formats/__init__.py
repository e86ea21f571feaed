"""Files in and out: RDF, the OWL syntaxes, OBO and the notation. `registry` lists every format.

`loading` turns bytes into text (`decoding`), tells its format (`detection`), opens it as far as its header
(`documents`), follows its `imports` (through a `catalog`, or by `fetching`), and then reads all into the model.
`saving` rewords what OWL has no construct for (`plain_owl`), calls a writer, and replaces the file whole (`files`).
`interop` gives the objects of rdflib and owlready2, and `rdflib_plugins` lends these formats to rdflib.
"""
