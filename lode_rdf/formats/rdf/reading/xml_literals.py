"""The text of an XML literal, which RDF/XML gives as markup. It is spelled as the OWL API spells it."""

from xml.parsers import expat

from lode_rdf.support.escapes import xml_escaper

_in_text, _in_attributes = xml_escaper("&<>\"'\r"), xml_escaper('&<"\t\n\r')


def is_vocabulary(namespace: str) -> bool:
    """Whether it is a namespace of RDF names, unlike those of XHTML, SVG and MathML."""
    return namespace.endswith(("#", "/"))


def literal_text(markup: bytes, prefixes: dict[str, str]) -> str:
    """The markup must be well-formed. Each prefix in force that it uses gets declared in it; "" is the default one."""
    pieces: list[str] = []
    scopes: list[set[str]] = [{"xmlns:xml"}]

    def start(name: str, attributes: dict[str, str]) -> None:
        if not pieces:  # the wrapper
            pieces.append("")
            scopes.append(scopes[-1])
            return
        used = [name.rpartition(":")[0], *(each.partition(":")[0] for each in attributes if ":" in each)]
        needed = {f"xmlns:{prefix}".rstrip(":"): prefixes[prefix] for prefix in used if prefix in prefixes}
        attributes = {key: iri for key, iri in needed.items() if key not in scopes[-1]} | attributes
        scopes.append(scopes[-1].union(key for key in attributes if key.partition(":")[0] == "xmlns"))
        written = "".join(f' {key}="{_in_attributes(text)}"' for key, text in attributes.items())
        pieces.append(f"<{name}{written}>")

    def end(name: str) -> None:
        scopes.pop()
        pieces.append(f"</{name}>")

    parser = expat.ParserCreate("utf-8")
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: pieces.append(_in_text(text))
    parser.CommentHandler = lambda text: pieces.append(f"<!--{text}-->")
    parser.ProcessingInstructionHandler = lambda target, text: pieces.append(f"<?{target} {text}".rstrip() + "?>")
    parser.Parse(b"<literal>" + markup + b"</literal>", True)
    return "".join(pieces[1:-1])
