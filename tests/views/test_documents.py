"""Documents, their two renderers, and the views that are more than a list."""

import random
from xml.etree import ElementTree

import lode_rdf
from lode_rdf.engine.taxonomy import Taxonomy
from lode_rdf.logic.names import Etype
from lode_rdf.logic.vocabulary import Vocabulary
from lode_rdf.views import comparisons, html, taxonomies
from lode_rdf.views.document import Item, Section, Statements, Table, Text, Tone, Tree
from lode_rdf.views.look import Look
from lode_rdf.views.terminal import Terminal


def everywhere(words):
    text = Text(words, note=words)
    blocks = [text, Statements([text]), Table([words], [[text]]), Tree([(0, text), (1, text)]), Item(text, [text])]
    return [Section(words, blocks), Section(words, blocks, folded=True)]


def taxonomy(parents, equivalents=()):
    def etypes(names):
        return [Etype(f"urn:{name}") for name in names]

    above = {Etype(f"urn:{name}"): etypes(names) for name, names in parents.items()}
    return Taxonomy(above, map(etypes, equivalents), {}, Vocabulary())


def shown(document):
    return Terminal().render(document).splitlines()


def test_markup_stays_text():
    page = html.page("<x>", everywhere('"><x onload="'))
    assert "<x" not in page and 'onload="' not in page


def test_control_characters_are_spelled_out():
    document = everywhere("\x1b[2J\r\x9b\u202e\udc80")
    for text in (Terminal().render(document), html.fragment(document)):
        assert r"\x1b[2J\r\x9b\u202e\udc80" in text and not set("\x1b\r\x9b\u202e\udc80") & set(text)
    assert shown([Text("one\nyes")]) == [r"one\nyes"]


def test_columns_line_up_whatever_the_script():
    rows = [[Text(name), Text("x")] for name in ("猫猫", "e\u0301", "abc")]
    assert shown([Table([], rows)]) == ["猫猫  x", "e\u0301     x", "abc   x"]


def test_only_prose_is_wrapped():
    long = Text("word " * 12 + "end", Tone.BAD)
    lines = Terminal(colour=True, width=40).render([long, Statements([long])]).splitlines()
    assert [line.count("word") for line in lines] == [8, 4, 12]
    assert all(line.startswith("\x1b[31m") and line.endswith("\x1b[0m") for line in lines)


def test_a_tree_nests_in_html_as_its_depths_say():
    chance = random.Random(5)
    depths = [0]
    for _ in range(200):
        depths.append(chance.randint(0, depths[-1] + 1))
    markup = html.fragment([Tree([(depth, Text("x")) for depth in depths])]).replace(" open>", ">")

    def walk(listing, depth):
        for item in listing:
            yield depth
            yield from walk(item.findall("details/ul/li"), depth + 1)

    assert [*walk(ElementTree.fromstring(markup).findall("ul/li"), 0)] == depths


def test_what_is_below_a_name_with_two_parents_is_listed_once():
    parents = {"A": "", "B": "A", "C": "A", "D": "BC", "E": "DF", "F": "BC"}
    assert shown(taxonomies.etypes(taxonomy(parents, ["DF"]), Look())) == [
        "A",
        "├─ B",
        "│  └─ D ≡ F",
        "│     └─ E",
        "└─ C",
        "   └─ D ≡ F  (see under B)",
    ]


def test_a_large_tree_is_cut_from_below_and_says_so():
    parents = {"A": "", "B": "A", "C": "A"} | {f"B{n}": "B" for n in range(50)}
    lines = shown(taxonomies.etypes(taxonomy(parents), Look(most=10)))
    assert lines == ["A", "├─ B  (50 directly below)", "└─ C", "`lode classify` shows the whole tree."]


def test_a_very_deep_tree_starts_again_at_the_margin():
    document = taxonomies.etypes(taxonomy({f"C{n}": [f"C{n - 1}"] if n else [] for n in range(5000)}), Look())
    lines = shown(document)
    assert lines[-1].endswith("C4999") and max(map(len, lines)) < 160
    assert "C4999" in html.fragment(document)


def test_a_cut_comparison_keeps_the_disagreements():
    kb = lode_rdf.parse("A ⊑ B\nC ⊔ D ⊑ E\nC(z)\n" + "\n".join(f"A(a{n})" for n in range(50)))
    lines = shown(comparisons.comparison(kb.compare(engine="expansion"), Look(most=6)))
    assert any(line.startswith("E(z)") for line in lines) and lines[-1] == "… and 45 more"
