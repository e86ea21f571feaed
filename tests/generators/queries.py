"""SPARQL queries over the names of `knowledge`, with every construct that bears on which triples matter."""

_VARIABLES = ["?x", "?x", "?y", "?y", "?z"]
_VERBS = [":r", ":s", ":t", ":r", ":s", "a", "a", "rdfs:subClassOf", "owl:sameAs"]


def sparql_query(random):
    pick = random.choice

    def node():
        return pick([*_VARIABLES, *_VARIABLES, ":a", ":b", "<http://example.org/lode#c>", "<#a>", "[]"])

    def path(depth=2):
        if not depth or random.random() < 0.3:
            return pick(_VERBS)
        one, other = path(depth - 1), path(depth - 1)
        return pick(
            [
                f"({one})*",
                f"({one})+",
                f"({one})?",
                f"^({one})",
                f"({one}/{other})",
                f"({one}|{other})",
                "!:r",
                "!(a|^:s)",
            ]
        )

    def triple():
        return pick(
            [
                *[f"{node()} {pick(_VERBS[:3])} {node()}"] * 3,
                f"{node()} a {pick([':A', ':B', '?c', 'owl:Thing'])}",
                f"{pick(['?c', ':A'])} rdfs:subClassOf{pick(['', '*'])} {pick(['?c', '?d', ':B'])}",
                f"{node()} {pick([':d', ':e', '?p'])} {pick(['?v', '?v', '1', '02', chr(34) + 'x' + chr(34)])}",
                f"{node()} {pick(['?p', '?q'])} {node()}",
                f"{node()} {path()} {node()}",
                f"{node()} :r [ :s {node()} ], {node()}",
            ]
        )

    def group(depth=2):
        parts = [part(depth) for _ in range(random.randint(1, 3))]
        return "{ " + " . ".join(parts) + " }"

    def part(depth):
        if not depth or random.random() < 0.65:
            return triple()
        inner = group(depth - 1)
        return pick(
            [
                *[f"OPTIONAL {inner}"] * 3,
                f"MINUS {inner}",
                f"{inner} UNION {group(depth - 1)}",
                f"FILTER {pick(['', 'NOT '])}EXISTS {inner}",
                f"{{ SELECT ?x (COUNT(*) AS ?n) {inner} GROUP BY ?x }}",
                f"OPTIONAL {{ SELECT ?y {inner} }}",
                "VALUES ?x { :a :b }",
            ]
        )

    form = pick([*["SELECT *"] * 6, "ASK", "CONSTRUCT { ?x :new ?y }", "DESCRIBE ?x", "DESCRIBE :A ?y", "DESCRIBE *"])
    return f"{form} {group()}"
