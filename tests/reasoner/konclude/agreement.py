"""How often Konclude differs from HermiT. From `tests/`: `python -m reasoner.konclude.agreement COUNT`."""

import sys
from collections import Counter

from generators.knowledge import FEATURES, Knowledge, declared

import lode_rdf as lode


def outcome(seed, features=FEATURES - {"keys", "rules"}):
    """Whether Konclude gave a warning, and how its verdict on consistency and its whole taxonomy compare."""
    kb = lode.KnowledgeBase.holding(declared(Knowledge(seed, features).statements()), timeout=10)
    expected = _taxonomy(kb, "hermit")
    try:
        verdict = "same" if _taxonomy(kb, "konclude") == expected else "different"
    except lode.LodeError:
        verdict = "failed"
    return any("Konclude" in warning for warning in kb.warnings), verdict


def _taxonomy(kb, engine):
    return str(kb.classify(engine=engine)) if kb.is_consistent(engine=engine) else None


if __name__ == "__main__":
    for (is_warned, verdict), count in sorted(Counter(map(outcome, range(int(sys.argv[1])))).items()):
        print("with a warning," if is_warned else "with no warning,", verdict, count)
