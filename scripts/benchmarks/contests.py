"""The comparisons. Each yields rows, and checks outside the timing that both sides gave the same result."""

import json
import os
import shutil
import signal
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, product
from pathlib import Path
from random import Random
from statistics import fmean
from typing import Any

from benchmarks import editing, obo_like, workloads
from benchmarks.measuring import Command, FailureError, Run, job, lode, measured, uncache
from lode_rdf import example

SLOW_PEERS_UP_TO = 500_000
QUERIES_JUDGED_FROM = 500_000  # triples; with fewer, starting up is most of the time
CLASSES, MANY_CLASSES, MOST_MEGABYTES = 50_000, 300_000, 4000
KONCLUDE_SECONDS = 3
MOST_GROWTH, MOST_BACKEND_MEGABYTES = 13, 1525  # for ten times the data; 1.6 GB
ON_DUCKDB = "--backend", "duckdb", "--memory", "1GB"
WORKLOADS = ("family", "university")


@dataclass(frozen=True)
class Row:
    work: str
    ours: Run
    peer: str = ""
    theirs: Run | None = None
    check: str = ""
    agrees: bool = True

    @property
    def cells(self) -> list[str]:
        if self.theirs is None:
            return [self.work, str(self.ours), "", "", "", self.check]
        speed, memory = self.theirs.seconds / self.ours.seconds, self.ours.megabytes / self.theirs.megabytes
        check = self.check if self.agrees else f"DIFFERENT: {self.check}"
        return [
            self.work,
            str(self.ours),
            f"{self.peer}: {self.theirs}",
            f"{'over ' * self.theirs.was_stopped}{speed:.3g}×",
            f"{memory:.2f}",
            check,
        ]


@dataclass(frozen=True)
class Bench:
    folder: Path  # for the files that are made
    corpus: Path  # holds, at any depth, pizza.owl, galen.owl, pato-base.owl and univ-bench.owl
    sizes: list[int]
    workloads: list[str]
    repeats: int
    questions: int
    inputs: Path  # for the generated graphs

    def run(self, command: Command, exits: tuple[int, ...] = (0,)) -> Run:
        return measured(command, repeats=self.repeats, exits=exits)

    def data(self, workload: str, size: int, faults: float = 0.0, suffix: str = ".ttl") -> Path:
        path = self.inputs / f"{workload}-{size}-{faults}{suffix}"
        if not path.exists():
            workloads.write(workload, size, path, faults)
        return path

    def files(self, workload: str, size: int, faults: float = 0.0, suffix: str = ".ttl") -> list[Path]:
        """The data with its schema."""
        schema = [self.converted("univ-bench.owl", ".ttl")] if workload == "university" else []
        return [*schema, self.data(workload, size, faults, suffix)]

    def published(self, name: str) -> Path:
        for path in sorted(self.corpus.rglob(name)):
            return path
        raise FailureError(f"there is no {name} in {self.corpus}")

    def generated(self, classes: int) -> Path:
        path = self.folder / f"obo-like-{classes}.ofn"
        if not path.exists():
            obo_like.write(classes, path)
        return path

    def converted(self, name: str, suffix: str) -> Path:
        """A file of the corpus in a syntax that a peer reads."""
        path = (self.folder / name).with_suffix(suffix)
        if not path.exists():
            measured(lode("convert", self.published(name), "-o", path))
        return path

    def cases(self) -> Iterator[tuple[str, int]]:
        return product(self.workloads, self.sizes)


def convert(bench: Bench) -> Iterator[Row]:
    for workload, size in bench.cases():
        source, our_file, their_file = bench.data(workload, size), bench.folder / "a.ttl", bench.folder / "b.ttl"
        work, ours = f"Turtle to Turtle, {workload} {size:,}", bench.run(lode("convert", source, "-o", our_file))
        if size > SLOW_PEERS_UP_TO:
            yield Row(work, ours)
            continue
        theirs = bench.run(job("rdflib_convert", source, their_file))
        check = _same("triples", _result("named_triples", our_file), _result("named_triples", their_file))
        yield Row(work, ours, "rdflib", theirs, *check)


def validate(bench: Bench) -> Iterator[Row]:
    """pySHACL gets the plain shapes that a person would write for the workload, which cost it far less than ours."""
    for (workload, size), faults in product(bench.cases(), (0.0, 0.1)):
        files, shapes = bench.files(workload, size, faults), Path(__file__).with_name(f"{workload}-shapes.ttl")
        work = f"validate, {workload} {size:,}, {f'{faults:.0%} faults' if faults else 'clean'}"
        ours = bench.run(lode("validate", *files), exits=(1 if faults else 0,))
        if size > SLOW_PEERS_UP_TO:
            yield Row(work, ours)
            continue
        theirs = bench.run(job("pyshacl_validate", shapes, *files))
        check = _same("faulty entities", _result("lode_violations", *files), json.loads(theirs.output))
        yield Row(work, ours, "pySHACL", theirs, *check)


def expand(bench: Bench) -> Iterator[Row]:
    """OWL RL makes no entity for an ∃, so it may find fewer members of an etype, but never more."""
    for workload, size in bench.cases():
        files = bench.files(workload, size)
        work, ours = f"load and expand fully, {workload} {size:,}", bench.run(job("lode_expand", *files))
        if size > SLOW_PEERS_UP_TO:
            yield Row(work, ours)
            continue
        theirs = bench.run(job("reasonable_expand", *files), exits=(0, -signal.SIGABRT))
        if not theirs.output:
            yield Row(work, ours, "reasonable", replace(theirs, was_stopped=True), "it ran out of memory")
            continue
        our_counts, all_counts = json.loads(ours.output), json.loads(theirs.output)
        counts = {iri: count for iri, count in all_counts.items() if _is_named_etype(iri)}
        equal = sum(our_counts.get(iri) == count for iri, count in counts.items())
        agrees = bool(counts) and all(our_counts.get(iri, 0) >= count for iri, count in counts.items())
        yield Row(work, ours, "reasonable", theirs, f"{equal} of {len(counts)} etypes alike, the rest larger", agrees)


def query(bench: Bench) -> Iterator[Row]:
    """The peer is our own loading and expanding, of which a selective query may take at most twice the time."""
    for workload, size in bench.cases():
        files = bench.files(workload, size)
        expanding = bench.run(job("lode_expand", *files))
        for title, text in workloads.QUERIES[workload].items():
            ours = bench.run(lode("query", *files, text, "--engine", "expansion", "--to", "tsv"))
            rows, share = ours.output.count("\n") - 1, ours.seconds / expanding.seconds
            check = f"{rows:,} rows in {share:.2f}× the time"
            is_met = rows > 0 and (share <= 2 or size < QUERIES_JUDGED_FROM)
            yield Row(f"query, {workload} {size:,}, {title}", ours, "load and expand", expanding, check, is_met)


def questions(bench: Bench) -> Iterator[Row]:
    """Each asks whether a named pizza that is of one sort is of another sort too."""
    pizza, asked, random = bench.published("pizza.owl"), bench.folder / "questions.json", Random(1)
    named, sorts = _result("children", pizza, "NamedPizza", "Pizza")
    triples = [[random.choice(named), *random.sample(sorts, 2)] for _ in range(bench.questions)]
    asked.write_text(json.dumps(triples), "utf-8")
    ours, theirs = (bench.run(job(name, pizza, asked)) for name in ("lode_questions", "owlready_questions"))
    check = f"{sum(json.loads(ours.output))} yes"
    yield Row(f"{bench.questions} questions, pizza", ours, "owlready2", theirs, check, ours.output == theirs.output)


def classify(bench: Bench) -> Iterator[Row]:
    our_file, their_file, konclude_file = (bench.folder / name for name in ("a.ttl", "b.nt", "c.owx"))
    for name in ("pizza.owl", "galen.owl"):
        work, ours = f"classify, {name}", bench.run(lode("classify", bench.published(name), "-o", our_file))
        peers = {"owlready2": (job("owlready_classify", bench.published(name), their_file), their_file)}
        if konclude := shutil.which("Konclude"):
            options: Command = ["-w", "2", "-i", bench.converted(name, ".owx"), "-o", konclude_file]
            peers["Konclude"] = [konclude, "classification", *options], konclude_file
        for peer, (command, file) in peers.items():
            theirs = bench.run(command)
            check = _same("subsumptions", _result("subsumptions", our_file), _result("subsumptions", file))
            yield Row(work, ours, peer, theirs, *check)


def taxonomies(bench: Bench) -> Iterator[Row]:
    """All read the same file in functional syntax and write the taxonomy to one. The bounds are on Konclude's time."""
    if not (konclude := shutil.which("Konclude")):
        raise FailureError("Konclude is not on the path")
    variant = bench.folder / "galen-inverses.ofn"
    measured([sys.executable, Path(__file__).with_name("galen_variant.py"), bench.published("galen.owl"), variant])
    our_file, konclude_file, rustdl_file = (bench.folder / name for name in ("a.ofn", "b.owx", "c.ofn"))
    for title, source, bound in (
        ("GALEN", bench.converted("galen.owl", ".ofn"), 5),
        ("GALEN with inverses", variant, 5),
        ("PATO", bench.converted("pato-base.owl", ".ofn"), 7),
        (f"OBO-like, {CLASSES:,} classes", bench.generated(CLASSES), 4),
    ):
        saved, printed = (bench.run(lode("classify", source, *output)) for output in (["-o", our_file], []))
        found = _result("subsumptions", our_file)
        workers = str(max(2, os.cpu_count() or 0))
        theirs = bench.run([konclude, "classification", "-w", workers, "-i", source, "-o", konclude_file])
        check, agrees = _same("subsumptions", found, _result("subsumptions", konclude_file))
        for how, ours in ("saved", saved), ("printed", printed):
            share, cpu_share = ours.seconds / theirs.seconds, ours.cpu_seconds / theirs.cpu_seconds
            said = f"{check}; {share:.1f}× its time (at most {bound}×), {cpu_share:.1f}× its CPU time"
            yield Row(f"classify {title}, {how}", ours, "Konclude", theirs, said, agrees and share <= bound)
        yield _beside_rustdl(bench, Row(f"classify {title}, saved", saved), source, rustdl_file, found)


def through_konclude(bench: Bench) -> Iterator[Row]:
    """What HermiT is slow on. Ours has the properties and the entities too, and Konclude alone only the etypes."""
    if not (konclude := shutil.which("Konclude")):
        raise FailureError("Konclude is not on the path")
    our_file, their_file = bench.folder / "a.ofn", bench.folder / "b.owx"
    for title, name in ("FHKB", "fhkb.owl"), ("wine", "wine.rdf"):
        source = bench.folder / f"{title}.ofn"
        measured(lode("convert", bench.published(name), "--merge-imports", "-o", source))
        ours = bench.run(lode("classify", source, "--engine", "konclude", "-o", our_file))
        theirs = bench.run([konclude, "classification", "-w", "2", "-i", source, "-o", their_file])
        check, agrees = _same("subsumptions", _result("subsumptions", our_file), _result("subsumptions", their_file))
        said = f"{check}; at most {KONCLUDE_SECONDS} s"
        yield Row(
            f"classify {title}, konclude", ours, "Konclude", theirs, said, agrees and ours.seconds <= KONCLUDE_SECONDS
        )


def _beside_rustdl(bench: Bench, ours: Row, source: Path, target: Path, found: str) -> Row:
    """It is sound but may miss subsumptions, so a difference is shown and is no failure."""
    theirs = bench.run(job("rustdl_classify", source, target), exits=(0, -signal.SIGABRT, -signal.SIGALRM))
    if not theirs.output:
        return replace(ours, peer="rustdl", theirs=replace(theirs, was_stopped=True), check="out of time or memory")
    return replace(
        ours, peer="rustdl", theirs=theirs, check=_same("subsumptions", found, _result("subsumptions", target))[0]
    )


def large_taxonomy(bench: Bench) -> Iterator[Row]:
    runs, counts, saved = [], [], bench.folder / "a.ofn"
    for classes in CLASSES, MANY_CLASSES:
        runs.append(bench.run(lode("classify", bench.generated(classes), "-o", saved)))
        counts.append(_result("subsumption_count", saved))
    small, large = runs
    growth = f"{counts[1] / counts[0]:.1f}× the subsumptions of {CLASSES:,} ({counts[1]:,})"
    times = f"{large.seconds / small.seconds:.1f}× the time, {large.cpu_seconds / small.cpu_seconds:.1f}× the CPU time"
    work = f"classify OBO-like, {MANY_CLASSES:,} classes, saved"
    yield Row(work, large, check=f"{growth}: {times}", agrees=large.megabytes <= MOST_MEGABYTES)


def memory(bench: Bench) -> Iterator[Row]:
    """At a million triples, unless the sizes asked for are all far smaller."""
    size = min(1_000_000, 2 * max(bench.sizes))
    source = bench.data("family", size)
    ours, theirs = (measured(job(name, source)) for name in ("lode_load", "rdflib_load"))
    yield Row(f"load, family {size:,}", ours, "rdflib", theirs)


def scaling(bench: Bench) -> Iterator[Row]:
    commands: dict[str, Callable[[list[Path]], Command]] = {
        "Turtle to Turtle": lambda files: lode("convert", files[-1], "-o", bench.folder / "a.ttl"),
        "validate": lambda files: lode("validate", *files),
        "load and expand fully": lambda files: job("lode_expand", *files),
    }
    for workload, (work, command) in product(bench.workloads, commands.items()):
        runs = {size: bench.run(command(bench.files(workload, size))) for size in bench.sizes}
        for small, large in pairwise(sorted(runs)):
            time, space = runs[large].seconds / runs[small].seconds, runs[large].megabytes / runs[small].megabytes
            growth = f"{large / small:.0f}× the data: {time:.1f}× the time, {space:.1f}× the memory"
            yield Row(f"{work}, {workload} {small:,} to {large:,}", runs[large], check=growth)


def backends(bench: Bench) -> Iterator[Row]:
    """DuckDB against memory on N-Triples, file to file, at the largest size."""
    size, our_file, their_file = max(bench.sizes), bench.folder / "a.nt", bench.folder / "b.nt"
    for workload, work in product(bench.workloads, ("expand", "validate")):
        files = bench.files(workload, size, suffix=".nt")
        ours = bench.run(_file_to_file(work, files, our_file, *ON_DUCKDB))
        theirs = bench.run(_file_to_file(work, files, their_file))
        check = "the same report", ours.output == theirs.output
        if work == "expand":
            check = _same("triples", _result("named_lines", our_file), _result("named_lines", their_file))
        cpu = f"CPU {ours.cpu_seconds:.0f} s against {theirs.cpu_seconds:.0f} s"
        yield Row(f"{work} on DuckDB, {workload} {size:,}", ours, "memory", theirs, f"{check[0]}; {cpu}", check[1])


def backend_growth(bench: Bench) -> Iterator[Row]:
    """DuckDB at ten times the largest size.

    A long run meets the machine's slow spells as well as its fast ones, and its input is seldom cached. So it is set
    against the mean of the short runs around it, and all read their input from the disk.
    """
    size, output = max(bench.sizes), bench.folder / "a.nt"
    for workload, work in product(bench.workloads, ("expand", "validate")):
        runs = []
        for triples in size, size, 10 * size, size, size:
            files = bench.files(workload, triples, suffix=".nt")
            output.unlink(missing_ok=True)
            uncache(files[-1])
            runs.append(measured(_file_to_file(work, files, output, *ON_DUCKDB)))
        megabytes, large = max(run.megabytes for run in runs), runs.pop(2)
        growth = large.seconds / fmean(run.seconds for run in runs)
        is_within = growth <= MOST_GROWTH and megabytes < MOST_BACKEND_MEGABYTES
        bounds = f"{'within' if is_within else 'OVER'} {MOST_GROWTH}× and {MOST_BACKEND_MEGABYTES:,} MB"
        check = f"{growth:.1f}× the mean of {', '.join(f'{run.seconds:.1f}' for run in runs)} s; {bounds}"
        yield Row(f"{work} on DuckDB, {workload} {10 * size:,}", large, check=check, agrees=is_within)


def workbench(bench: Bench) -> Iterator[Row]:
    """From the last key of an edit to the last panel."""
    for file, most_seconds in (example("family"), 0.5), (bench.published("pizza.owl"), 2):
        run = editing.followed(file)
        is_quick = run.seconds <= most_seconds
        check = f"{'within' if is_quick else 'OVER'} {most_seconds} s"
        yield Row(f"The workbench's panels after an edit, {file.stem}", run, check=check, agrees=is_quick)


def _file_to_file(work: str, files: list[Path], output: Path, *options: str) -> Command:
    saving: Command = ["--full", "-o", output] if work == "expand" else []
    return lode(work, *files, *saving, *options)


def _is_named_etype(text: str) -> bool:
    """The peer also gives members to OWL's own classes, and to the blank node of each restriction."""
    return "://" in text and not text.startswith("http://www.w3.org/")


def _result(name: str, *arguments: str | Path) -> Any:
    return json.loads(measured(job(name, *arguments)).output)


def _same(what: str, ours: str, theirs: str) -> tuple[str, bool]:
    """For two digests."""
    if ours == theirs:
        return f"the same {ours.split()[0]} {what}", True
    return f"{what}: {ours} against {theirs}", False


CONTESTS = {
    contest.__name__: contest
    for contest in (
        convert,
        validate,
        expand,
        query,
        questions,
        classify,
        taxonomies,
        through_konclude,
        large_taxonomy,
        memory,
        scaling,
        backends,
        backend_growth,
        workbench,
    )
}
