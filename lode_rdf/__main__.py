"""`python -m lode_rdf` is the `lode` command."""

from lode_rdf.cli import main

if __name__ == "__main__":
    main()
