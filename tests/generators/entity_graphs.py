"""Entity graphs. `wild` and `boxes` are in the notation, and come with the names that are synonyms of `a`."""

from generators.literals import RANGES, VALUES


def wild(random):
    """A schema and data with no thought of fitting each other. `a` is the first name of any synonyms."""

    def etype():
        return random.choice("ABCDE")

    def role():
        return random.choice(["r", "s", "r", "s⁻"])

    def end():
        forms = [etype(), etype(), f"{etype()} ⊔ {etype()}", f"{etype()} ⊓ ¬{etype()}", "⊤", "{b, c}"]
        return f"({random.choice(forms)})"

    def values():
        return random.choice(["Integer", "String", "Integer[≥ 2]", "{1, 2}", "Real ⊔ Date", "¬Integer", "Data"])

    def restriction(depth=1):
        nested = depth and random.random() < 0.4
        filler = random.choice([restriction(0), f"∀{role()}.{etype()}", "∃r.Self"]) if nested else end()
        quantifier = random.choice(["∃", "≥2 ", "≤1 ", "=1 "])
        return random.choice([f"{quantifier}{role()}.({filler})"] * 3 + [f"{quantifier}v.({values()})"])

    def entity():
        return random.choice("abcdefg")

    axioms = [
        lambda: f"{etype()} ⊑ {etype()}",
        lambda: f"{etype()} ≡ {etype()} {random.choice('⊓⊔')} {etype()}",
        lambda: f"{random.choice('rs')} : {end()} → {end()}",
        lambda: f"r : {etype()} → {etype()}",
        lambda: f"v : {end()} → {values()}",
        lambda: f"{random.choice(['Domain', 'Range'])}({role()}, {end()})",
        lambda: f"{etype()} ⊑ {restriction()}",
        lambda: f"{etype()} ⊑ {restriction()}",
        lambda: random.choice(["Func(r)", "InvFunc(s)", "s ⊑ r"]),
        lambda: f"Key({random.choice(['⊤', 'A ⊔ B', etype()])}, {random.choice(['v', 'r', 's⁻', 'v, r', 'r, s⁻'])})",
    ]
    facts = [
        *[lambda: f"{etype()}({entity()})"] * 4,
        *[lambda: f"{random.choice('rs')}({entity()}, {entity()})"] * 4,
        *[lambda: f"v({entity()}, {random.choice(['1', '2', '3', '2.0', '1990-05-15', chr(34) * 2])})"] * 2,
        lambda: f"({etype()} ⊓ {etype()})({entity()})",
    ]
    lines = ["@attribute v", "r(a, b); s(b, a)", *(random.choice(axioms)() for _ in range(8))]
    lines += [random.choice(facts)() for _ in range(18)]
    lines += [f"Stray({name}); knows({name}, {random.choice('AB')}); r({name}, lost{name})" for name in "xy"]
    lines += ["A ⊑ ⊤; B ⊑ ⊤; r : A → B"]  # A and B stand in links too
    synonyms = random.sample("bcdefg", random.choice([0, 0, 1, 2]))
    return "\n".join(lines + [f"a = {name}" for name in synonyms]), synonyms


def boxes(random):
    """Values of any dtype, under ranges, counts and keys. Many boxes are alike, and some share a value."""
    values = random.sample(VALUES, 8)
    first, second, counted = (f"({random.choice(RANGES)})" for _ in range(3))
    lines = ["Small ≡ Integer[≤ 5]", 'Length("3m")', "Crate ⊑ Box", f"v : Box → {first}", f"w : Crate → {second}"]
    lines += [f"Box ⊑ {random.choice(['∃', '≥2 ', '≤1 '])}v.{counted}", f"Key(Box, {random.choice(['v', 'v, w'])})"]
    for index in range(10):
        lines.append(f"{random.choice(['Box', 'Crate'])}(b{index})")
        lines += [
            f"{prop}(b{index}, {random.choice(values)})" for prop in random.choices("vvw", k=random.randint(1, 3))
        ]
    return "\n".join([*lines, "Box(b16); Box(b17); w(b16, 1); w(b17, 1)"]), []


def with_metadata(random):
    """Links between names, the names that the schema's etypes describe, and those that its annotations cite."""
    names = list("abcdefghijkl")
    links = [tuple(random.choices(names, k=2)) for _ in range(10)]
    return links, set(random.sample(names, 3)), set(random.sample(names, 3))
