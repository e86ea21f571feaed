"""The notation: its reader and its printers."""

from lode_rdf.notation import printer  # noqa: F401  (teaches every expression to print itself)
