"""The lexical spaces of XML Schema as SHACL constraints, since rdflib lets `sh:datatype` pass many invalid texts."""

import re

from lode_rdf.logic.names import OWL, RDF, XSD, Dtype, Value
from lode_rdf.logic.values import INTEGER_BOUNDS, STRING_PATTERNS
from lode_rdf.shapes.shacl import Shape

_YEAR, _MONTH = "-?([1-9][0-9]{4,11}|[0-9]{4})", "(0[1-9]|1[0-2])"
_DAY = "(0[1-9]|[12][0-9]|3[01])"
_MONTH_DAY = f"({_MONTH}-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)"
_FOURTH = "(0[48]|[2468][048]|[13579][26])"
_LEAP_YEAR = f"-?([1-9][0-9]{{0,7}})?([0-9]{{2}}{_FOURTH}|({_FOURTH}|00)00)"
_DATE = f"({_YEAR}-{_MONTH_DAY}|{_LEAP_YEAR}-02-29)"
_CLOCK = "(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]([.][0-9]{1,30})?|24:00:00([.]0+)?)"
_ZONE = "(Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))"
_DECIMAL = "[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)"
_TIME_SPAN = "([0-9]+H([0-9]+M)?({0})?|[0-9]+M({0})?|{0})".format("[0-9]+([.][0-9]+)?S")
_DATE_SPAN = "([0-9]+Y([0-9]+M)?([0-9]+D)?|[0-9]+M([0-9]+D)?|[0-9]+D)"
_SIXTY_FOUR = r"([A-Za-z0-9+/]\s*)"


def _up_to(most: int) -> str:
    """The numerals from 0 to `most`. A comparison would do, but pySHACL crashes on comparing a decimal NaN."""
    digits = str(most)
    smaller = (
        f"{digits[:place]}[0-{int(digit) - 1}][0-9]{{{len(digits) - place - 1}}}"
        for place, digit in enumerate(digits)
        if digit != "0"
    )
    return f"0*([0-9]{{1,{len(digits) - 1}}}|{'|'.join(smaller)}|{digits})"


_COLLAPSED = {  # white space around these does not count
    **dict.fromkeys(INTEGER_BOUNDS, "[+-]?[0-9]+"),
    "long": f"[+-]?{_up_to(2**63 - 1)}|-0*{2**63}",  # rdflib knows the bounds of the narrower ones
    "unsignedLong": f"[+]?{_up_to(2**64 - 1)}|-0+",
    **dict.fromkeys(("float", "double"), f"{_DECIMAL}([eE][+-]?[0-9]+)?|[+-]?INF|NaN|-?inf|nan"),  # rdflib's spellings
    "decimal": _DECIMAL,
    "boolean": "true|false|1|0",
    "date": f"{_DATE}{_ZONE}?",
    "dateTime": f"{_DATE}T{_CLOCK}{_ZONE}?",
    "dateTimeStamp": f"{_DATE}T{_CLOCK}{_ZONE}",
    "time": f"{_CLOCK}{_ZONE}?",
    "gYear": f"{_YEAR}{_ZONE}?",
    "gYearMonth": f"{_YEAR}-{_MONTH}{_ZONE}?",
    "gMonthDay": f"--({_MONTH_DAY}|02-29){_ZONE}?",
    "gMonth": f"--{_MONTH}{_ZONE}?",
    "gDay": f"---{_DAY}{_ZONE}?",
    "duration": f"-?P({_DATE_SPAN}(T{_TIME_SPAN})?|T{_TIME_SPAN})",
    "hexBinary": "([0-9a-fA-F]{2})*",
    "base64Binary": rf"({_SIXTY_FOUR}{{4}})*({_SIXTY_FOUR}{{3}}=|{_SIXTY_FOUR}{{2}}=\s*=)?",
}
_PATTERNS = {
    **{XSD + word: rf"^\s*({pattern})\s*$" for word, pattern in _COLLAPSED.items()},
    **{XSD + word: f"^({pattern})$" for word, pattern in STRING_PATTERNS.items() if word != "string"},
    OWL + "rational": r"^\s*[+-]?[0-9]+/0*[1-9][0-9]*\s*$",
    RDF + "PlainLiteral": "@",
}


def written_with(dtype: Dtype) -> Shape:
    """The valid values that are written with this very dtype."""
    pattern: Shape = {"sh:pattern": Value(_PATTERNS[dtype.iri])} if dtype.iri in _PATTERNS else {}
    return {"sh:datatype": dtype} | pattern


def looks_valid(value: Value) -> bool:
    """Whether the pattern of its dtype lets it pass."""
    return re.search(_PATTERNS.get(value.dtype.iri, ""), value.text) is not None
