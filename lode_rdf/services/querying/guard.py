"""Lets through only valid SPARQL queries that stay off the network.

Updates cannot run, since pyoxigraph is only ever handed a text as a query. SERVICE can, and no second lexer could be
trusted to see it just where pyoxigraph's does: in `FILTER(1<2)SERVICE?x#>` it is not inside an IRI. So pyoxigraph
itself judges. The word is misspelled wherever it stands, which changes nothing in a string, a name or a comment, but
makes the keyword a syntax error. A query is run only if that copy parses.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import accumulate, count, product
from string import ascii_lowercase

from lode_rdf.errors import InputError, Source
from lode_rdf.limits import Limit

_GAP = r"(?:\s|#[^\n\r]*+)*+"
_UPDATES = "INSERT|DELETE|LOAD|CLEAR|CREATE|DROP|COPY|MOVE|ADD|WITH"
_PROLOGUE = rf"(?:{_GAP}(?:(?:BASE|PREFIX{_GAP}[^\s:]*:){_GAP}<[^>]*>|VERSION{_GAP}['\"][^'\"]*['\"]))*+{_GAP}"
_UPDATE = re.compile(rf"{_PROLOGUE}({_UPDATES})", re.IGNORECASE)
# An etype or a prefix may be called like a keyword: Move(?x), base:Cat(?x).
_START = re.compile(
    rf"{_GAP}(?:(?:SELECT|ASK|CONSTRUCT|DESCRIBE|BASE|PREFIX|VERSION|SERVICE|{_UPDATES})(?![\w:-]|\s*[(⊓⊔⁻=≠])"
    r"|SELECT\s*\(.*\bAS\b.*\{|PREFIX:\s*<)",
    re.IGNORECASE | re.DOTALL,
)
_SERVICE_CLAUSE = re.compile(
    rf"SERVICE{_GAP}(?:SILENT)?{_GAP}(?:<[^<>]*>|[?$]\w+|[\w.-]*:[^\s{{#]*){_GAP}\{{", re.IGNORECASE
)
_ESCAPE = re.compile(r"\\(?:u00|U000000)([0-7][0-9a-fA-F])")
_FAILURE = re.compile(r"error at (\d+):(\d+): expected (.*)", re.DOTALL)
_PREFIX_USE = re.compile(r"(?<![\w?$:.-])([^\W\d_][\w.-]*|):")
_QUOTED = re.compile(r"""<[^<>"\s]*>|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|#.*""")


def _in_any_spelling(letters: str) -> str:
    return "".join(rf"(?:{each}|\\u(?:0000)?00(?:{ord(each):x}|{ord(each.upper()):x}))" for each in letters)


_WORD = re.compile(f"({_in_any_spelling('ser')})({_in_any_spelling('v')})({_in_any_spelling('ice')})", re.IGNORECASE)


def is_sparql(text: str) -> bool:
    return bool(_START.match(_unescaped(text)))


def check_nesting(text: str, file: str | None) -> None:
    """pyoxigraph's parser recurses, and would overflow the stack."""
    steps = (1 if bracket in "([{" else -1 for bracket in re.findall(r"[][(){}]", _QUOTED.sub("", text)))
    Limit.NESTING.check(max(accumulate(steps), default=0), Source(file))


def check(text: str, prefixes: Mapping[str, str], base: str, file: str | None = None) -> None:
    """Raises unless it is safe to run the text with these very prefixes and base."""
    import pyoxigraph

    # No name may become one that is there already, or the copy could parse in a way that the text does not.
    taken = _unescaped(" ".join([text, *prefixes])).lower()
    letters = next(each for each in _other_letters() if f"ser{each}ice" not in taken)

    def misspelled(written: str) -> str:
        return _WORD.sub(
            lambda word: word[1] + (letters if _unescaped(word[2]) == "v" else letters.upper()) + word[3], written
        )

    renamed = {misspelled(prefix): namespace for prefix, namespace in prefixes.items()}
    try:
        with suppress(RuntimeError):  # it parsed, and the real run will say what else is wrong
            pyoxigraph.Store().query(misspelled(text), prefixes=renamed, base_iri=base)
    except SyntaxError as error:
        raise _refusal(text, prefixes, str(error), file) from None


def _other_letters() -> Iterator[str]:
    alphabet = ascii_lowercase.replace("v", "")
    return ("".join(letters) for length in count(1) for letters in product(alphabet, repeat=length))


def _refusal(text: str, prefixes: Mapping[str, str], failure: str, file: str | None) -> InputError:
    """Only the wording depends on these guesses."""
    plain = _unescaped(text)
    if update := _UPDATE.match(plain):
        cause = f"{update[1].upper()} is refused: a query changes nothing and loads nothing; use lode edit or kb.tell"
        return _error_at(cause, plain, update.start(1), file)
    bare = _QUOTED.sub(lambda found: " " * len(found[0]), plain)
    if clause := _SERVICE_CLAUSE.search(plain):
        return _error_at("SERVICE is refused: a query never uses the network", plain, clause.start(), file)
    declared = {*prefixes, *re.findall(r"PREFIX\s*([^\s:]*):", bare, re.IGNORECASE)}
    if unknown := next((use for use in _PREFIX_USE.finditer(bare) if use[1] not in declared), None):
        return _error_at(f"there is no prefix {unknown[0]} in the query or the files", plain, unknown.start(), file)
    if not (place := _FAILURE.search(failure)):
        return InputError(f"this is not valid SPARQL: {failure.splitlines()[0]}", Source(file))
    # Among the tokens that it expected, the parser lists what it has to say in words.
    said = [
        each for each in place[3].removeprefix("one of ").split(", ") if re.fullmatch(r"[A-Z]\w*( [\w*']+){3,}", each)
    ]
    line = text.split("\n")[int(place[1]) - 1]
    cause = said[0][0].lower() + said[0][1:] if said else "there is a mistake here or just before"
    return InputError(f"this is not valid SPARQL: {cause}", Source(file, int(place[1]), int(place[2])), line)


def _error_at(cause: str, text: str, offset: int, file: str | None) -> InputError:
    line, start = text.count("\n", 0, offset), text.rfind("\n", 0, offset) + 1
    return InputError(cause, Source(file, line + 1, offset - start + 1), text.split("\n")[line])


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
