"""The Horn engine and `auto` beside HermiT on the whole knowledge base, with every knowledge base taken to be large."""

import plain_hermit as plain
import pytest
from generators.horn import Horn
from generators.knowledge import ETYPES, FEATURES, NAMES, Knowledge, declared
from generators.redrawing import assume, redrawn
from generators.schemas import HORN_SRIQ, Schema
from reasoner.comparing import NAMED, compared_hierarchy, shown

import lode_rdf as lode
from lode_rdf.horn.classifier import Classifier
from lode_rdf.kb import engines_of
from lode_rdf.logic.core import forms_of, premises_of
from lode_rdf.logic.expression import walk
from lode_rdf.logic.locality import Modules
from lode_rdf.logic.names import BOTTOM, EMPTY_ATTRIBUTE, EMPTY_PROPERTY, TOP, UNIVERSAL, Etype
from lode_rdf.logic.statements import Chain, Declaration, Inclusion
from lode_rdf.services import registry
from lode_rdf.support.deadline import Deadline

_PATIENCE = 5  # seconds


@pytest.fixture(autouse=True)
def all_is_large(monkeypatch):
    monkeypatch.setattr(registry, "LARGE", 0)


def outcome(told, work, engine, *, unique_names=False):
    """The result or the refusal, with the warnings, and who gave it."""
    kb = lode.KnowledgeBase(unique_names=unique_names, timeout=_PATIENCE)
    kb.tell(told, map(Declaration, NAMES))
    try:
        result = work(kb, engine)
    except lode.InconsistentError:
        result = "inconsistent"
    except lode.LimitError:
        lode.KnowledgeBase().is_consistent(engine="hermit")  # so that Java's new start is not on the next one's clock
        assume(False)
    except lode.LodeError as error:
        result = str(error)
    return result, sorted(kb.warnings), engines_of(kb).answered_by


def placed(kb, engine):
    taxonomy = kb.classify(engine=engine)
    names = [*taxonomy.etypes, *taxonomy.properties, TOP, BOTTOM, EMPTY_PROPERTY, EMPTY_ATTRIBUTE]
    return {name: (taxonomy.parents(name), taxonomy.equivalents(name)) for name in names} | {
        entity: (taxonomy.etypes_of(entity), taxonomy.equivalents(entity)) for entity in taxonomy.entities
    }


def compared(told, work, **options):
    *expected, _ = outcome(told, work, "hermit", **options)
    *found, engines = outcome(told, work, "auto", **options)
    assert found == expected, shown(told)
    return found[0], engines


def has_parents(taxonomy):
    return isinstance(taxonomy, dict) and sum(bool(parents) for parents, _ in taxonomy.values()) > 1


@pytest.mark.oracle(seeds=25)
@redrawn
def test_horn_taxonomies(seed):
    taxonomy, engines = compared(Schema(seed).tbox(), placed)
    assume(engines == {"horn"} and has_parents(taxonomy))


@pytest.mark.oracle(seeds=15)
@redrawn
def test_horn_taxonomies_with_entities(seed):
    told = Schema(seed, HORN_SRIQ | {"equality", "data", "self"}).with_entities()
    taxonomy, engines = compared(told, placed, unique_names=seed % 3 == 0)
    assume(engines == {"horn"} and has_parents(taxonomy))


@pytest.mark.oracle(seeds=25)
@redrawn
def test_mixed_taxonomies(seed):
    taxonomy, engines = compared(Schema(seed).mixed(), placed, unique_names=seed % 3 == 0)
    assume(engines == {"horn", "hermit"} and has_parents(taxonomy))


@pytest.mark.oracle(seeds=10)
@redrawn
def test_any_knowledge_base(seed):
    told = Horn(seed).knowledge_base() if seed % 2 else Knowledge(seed).statements()
    assume("horn" in compared(told, placed, unique_names=seed % 3 == 0)[1])


@pytest.mark.oracle(seeds=5)
@redrawn
def test_taxonomies_beside_the_plain_hermit(seed):
    told = Horn(seed, HORN_SRIQ).knowledge_base()
    assume(not any(isinstance(each, Chain) for each in told))  # where that HermiT has faults of its own
    taxonomy, warnings, _ = outcome(told, lambda kb, engine: kb.classify(engine=engine), "horn")
    assert (taxonomy != "inconsistent") == plain.is_consistent([*told, *NAMED]) or warnings, shown(told)
    assume(taxonomy != "inconsistent" and not warnings)
    assume(compared_hierarchy(taxonomy, told, ETYPES))


@pytest.mark.oracle(seeds=15)
@redrawn
def test_questions(seed):
    """`auto` answers as HermiT does. So does the Horn engine alone, unless it says unknown with a warning."""
    schema = Schema(seed, FEATURES - {"rules", "keys", "universal"})
    told = schema.pick([schema.tbox, schema.with_entities, schema.mixed])()
    anything = Knowledge(seed)
    questions = [
        schema.class_axiom(),
        schema.assertion(),
        schema.concept(),
        schema.property_axiom(),
        anything.question(),
    ]
    answers = set()
    for question in questions:

        def asked(kb, engine, question=question):
            is_statement = isinstance(question, lode.Statement)
            return kb.ask(question, engine=engine), kb.entails(
                lode.KnowledgeBase.holding(declared([question] * is_statement)), engine=engine
            )

        result, engines = compared(told, asked)
        alone, warnings, _ = outcome(told, lambda kb, engine, asked=question: kb.ask(asked, engine=engine), "horn")
        if isinstance(result, tuple):
            assert alone == result[0] or (alone == "unknown" and warnings), shown(told, question)
            answers |= {result[0]} if "horn" in engines else set()
        elif result == "inconsistent" and not isinstance(question, lode.Assertion):
            assert alone != ("yes" if isinstance(question, lode.Concept) else "no"), shown(told, question)
    assume(len(answers) > 1)


@pytest.mark.oracle(seeds=8)
@redrawn
def test_explanations(seed):
    schema = Schema(seed)
    told, question = schema.mixed(), schema.pick([Inclusion(schema.etype(), schema.etype()), schema.assertion()])
    reasons, engines = compared(
        told, lambda kb, engine: (kb.ask(question, engine=engine), kb.explanations(question, limit=2, engine=engine))
    )
    assume("horn" in engines and isinstance(reasons, tuple) and any(len(each.statements) > 1 for each in reasons[1]))


@pytest.mark.oracle(seeds=8)
@redrawn
def test_diagnoses(seed):
    def checked(kb, engine):
        diagnosis = kb.check(engine=engine)
        return diagnosis.consistent, diagnosis.unsatisfiable, diagnosis.roots and str(diagnosis)

    result, engines = compared(Schema(seed).mixed(), checked)
    assume("horn" in engines and isinstance(result, tuple) and result[1])


@pytest.mark.oracle(seeds=40)
@redrawn
def test_an_etype_whose_module_is_horn_is_decided(seed):
    def classifier(statements):
        return Classifier(declared(statements), unique_names=False, deadline=Deadline())

    told = Schema(seed, HORN_SRIQ).mixed()
    assume(not any(UNIVERSAL in walk(each) for each in told))  # which leaves everything open
    try:
        undecided = classifier(told).etypes.undecided
    except lode.LodeError:
        assume(False)
    assume(0 < len(undecided) < len(classifier(told).names(Etype)))
    modules = Modules(premises_of(told))
    for etype in undecided:
        module = [Declaration(etype), *forms_of(modules.of([etype]))]
        assert etype in classifier(module).etypes.undecided, shown(told, etype)
