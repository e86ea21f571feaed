"""Shows a document as HTML that needs no script, no network and no other file."""

from base64 import b64encode
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from lode_rdf.views.document import Document, Section, in_chosen_words, visible


def page(title: str, document: Document) -> str:
    """A whole page, with links to its sections."""
    document = in_chosen_words(document)
    sections = [block.title for block in document if isinstance(block, Section)]
    return _templates().get_template("page.html").render(title=title, sections=sections, document=document)


def fragment(document: Document) -> str:
    """An element to stand in someone else's page; its styles reach nothing outside it."""
    return _templates().get_template("fragment.html").render(document=in_chosen_words(document))


def bare(document: Document) -> str:
    """For an element of class `lode`, in a page that has the `styles`."""
    return _templates().get_template("bare.html").render(document=in_chosen_words(document))


def styles() -> str:
    return _templates().get_template("blocks.css").render()


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("lode_rdf.views"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters.update(visible=visible, kind=lambda block: type(block).__name__, data_url=_data_url)
    return templates


def _data_url(svg: str) -> str:
    # As an image, a picture keeps its ids and styles to itself.
    return "data:image/svg+xml;base64," + b64encode(svg.encode(errors="backslashreplace")).decode()
