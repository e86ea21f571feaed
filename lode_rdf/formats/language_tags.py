"""Language tags. RDF 1.2 lets one end in the direction of its text, as in `ar--rtl`."""

import re
from collections.abc import Callable
from functools import lru_cache

from lode_rdf.errors import LodeError
from lode_rdf.logic.names import STRING, Value

LANGUAGE = r"[A-Za-z]+(?:-[A-Za-z0-9]+)*(?:--(?:ltr|rtl))?"

_LANGUAGE = re.compile(LANGUAGE)
_DIRECTION_AS_SUBTAG = "-x-direction-"


def is_sound(tag: str) -> bool:
    return bool(_LANGUAGE.fullmatch(tag))


@lru_cache
def mended(tag: str) -> str:
    """As every syntax can hold it: `en_GB` is `en-GB`. No tag stays none."""
    language, mark, direction = tag.strip().replace("_", "-").partition("--")
    if (result := language + mark + direction.lower()) and not is_sound(result):
        raise LodeError(f"{tag!r} is not a language tag")
    return result


def suffix(value: Value, spelled: Callable[[str], str]) -> str:
    """What follows a quoted literal: its language tag, its dtype's IRI as the syntax spells it, or nothing."""
    if value.language:
        return f"@{mended(value.language)}"
    return "" if value.dtype.iri == STRING.iri else f"^^{spelled(value.dtype.iri)}"


def split(tag: str) -> tuple[str, str]:
    """The language, and the direction or nothing."""
    language, _, direction = mended(tag).partition("--")
    return language, direction


def for_rdflib(tag: str) -> str:
    """It knows no direction. As a private subtag, that still tells two texts apart, and keeps the language."""
    return mended(tag).replace("--", _DIRECTION_AS_SUBTAG)


def from_rdflib(tag: str) -> str:
    return re.sub(f"{_DIRECTION_AS_SUBTAG}(?=(?:ltr|rtl)$)", "--", tag)
