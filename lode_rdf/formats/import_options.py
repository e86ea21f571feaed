"""What a user can say about how imports are found."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from lode_rdf.errors import LodeError

CatalogFiles: TypeAlias = str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None


@dataclass(frozen=True)
class ImportOptions:
    fetch: bool = False  # whether one that is not on disk is downloaded
    catalogs: tuple[Path, ...] = ()  # consulted in turn, before those that lie beside the files
    required: bool = False  # whether a missing one is an error

    @classmethod
    def of(cls, fetch: bool, catalog: CatalogFiles, required: bool) -> "ImportOptions":
        files = [] if catalog is None else [catalog] if isinstance(catalog, str | os.PathLike) else catalog
        try:
            return cls(fetch, tuple(map(Path, files)), required)
        except TypeError:
            raise LodeError("catalog takes the path of an XML catalog, or several") from None


USUAL_IMPORTS = ImportOptions()
