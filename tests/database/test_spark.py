"""Spark, as a cluster of two executors on the loopback address."""

import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from random import Random

import psutil
import pytest
from backends import (
    about_told,
    assert_same_counts,
    assert_same_expansion,
    assert_same_reading,
    assert_same_report,
    university,
    written,
)
from generators.entity_graphs import wild
from generators.horn import Horn, crowded
from generators.knowledge import declared
from generators.ntriples import awkward
from generators.redrawing import assume, redrawn
from shorthand import ontology

import lode_rdf as lode
from lode_rdf.expansion import expand

pyspark = pytest.importorskip("pyspark", reason="Spark is absent; install the extra `spark` to test it")

SCHEMA = "Trans(t); A ⊑ ∃s.B; ∃s.B ⊑ C; C ⊥ D; Range(t, A)"
FACTS = "t(a, b); t(b, Anonymous#1); v(a, 1)"


@pytest.fixture(scope="module")
def _system_java():
    if not (os.environ.get("JAVA_HOME") or shutil.which("java")):
        pytest.skip("Spark needs a system Java, and there is none")


@pytest.fixture(scope="module")
def spark(_system_java, tmp_path_factory):
    quick_start = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
    settings = {
        "spark.master": os.environ.get("LODE_SPARK_MASTER", "local-cluster[2,1,1024]"),
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.extraJavaOptions": quick_start,
        "spark.executor.extraJavaOptions": quick_start,
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.shuffle.partitions": "2",
        "spark.sql.codegen.wholeStage": "false",
        "spark.sql.codegen.factoryMode": "NO_CODEGEN",
        "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        session = pyspark.sql.SparkSession.builder.config(map=settings).getOrCreate()
    yield session
    session.stop()


def own_executors(spark):
    """The children of this very session's Java."""
    children = psutil.Process(spark.sparkContext._gateway.proc.pid).children(recursive=True)
    return [each for each in children if any("CoarseGrainedExecutorBackend" in word for word in each.cmdline())]


def test_killing_an_executor_leaves_the_result_unchanged(spark, tmp_path):
    (tmp_path / "schema.lode").write_text(SCHEMA, "utf-8")
    lode.parse(FACTS).save(tmp_path / "data.nt")
    files, tracker, killed = [tmp_path / "schema.lode", tmp_path / "data.nt"], spark.sparkContext.statusTracker(), []
    is_over = threading.Event()

    def kill_one_at_work():
        while not (is_over.wait(0.05) or killed):
            stages = filter(None, map(tracker.getStageInfo, tracker.getActiveStageIds()))
            if any(stage.numActiveTasks for stage in stages) and len(executors := own_executors(spark)) == 2:
                executors[0].kill()
                killed.append(executors[0])

    with lode.connect(*files, backend=spark) as kb:
        (killer := threading.Thread(target=kill_one_at_work)).start()
        try:
            kb.expansion().save(tmp_path / "spark.nt")
        finally:
            is_over.set()
            killer.join()
    assert len(killed) == 1
    expected = about_told(lode.load(*files).expand(full=True), last_told=1)
    assert set(lode.load(tmp_path / "spark.nt").assertions) == expected


@pytest.mark.oracle(seeds=1)
@redrawn
def test_a_generated_expansion_is_that_of_memory(seed, spark, tmp_path):
    horn = Horn(seed)
    expansion = expand(told := declared(crowded(horn)), full=True)
    assume(not expansion.clash and not expansion.cut and expansion.synonyms)
    assert_same_expansion(written(told, tmp_path, seed), tmp_path, spark, queries=[horn.role()])


@pytest.mark.oracle(seeds=1)
def test_a_generated_report_is_that_of_memory(seed, spark, tmp_path):
    assert_same_report(written(ontology(wild(Random(seed))[0]), tmp_path, seed), spark, examples=[2])


@pytest.mark.oracle(seeds=1)
def test_awkward_lines_are_read_as_in_memory(seed, spark, tmp_path):
    random, files = Random(seed), [tmp_path / "_one.nt", tmp_path / "two [2].nt"]
    for file in files:
        file.write_bytes(awkward(random).encode())
    assert_same_reading(files, tmp_path, spark)


def test_the_counts_of_lubm_are_those_of_memory(spark, shared, tmp_path):
    assert_same_counts(university(shared, tmp_path, 8000), spark)


def test_parquet_as_a_file_and_as_a_folder(spark, tmp_path):
    (told := lode.parse("A(a); r(a, Anonymous#1); v(Anonymous#1, 1)")).save(tmp_path / "data.nt")
    with lode.connect(tmp_path / "data.nt") as kb:
        kb.expansion().save(tmp_path / "duckdb.parquet")
    with lode.connect(tmp_path / "duckdb.parquet", backend=spark) as kb:
        kb.expansion().save(tmp_path / "file.parquet")
        kb.expansion().save((tmp_path / "folder.parquet").as_uri())
    for name in "file.parquet", "folder.parquet":
        with lode.connect(tmp_path / name) as kb:
            kb.expansion().save(tmp_path / "back.nt")
        assert set(lode.load(tmp_path / "back.nt").assertions) == set(told.assertions)


def test_it_says_so_when_there_is_no_java(tmp_path):
    command = [sys.executable, "-m", "lode_rdf", "schema", lode.example("family"), "--backend", "spark"]
    environment = os.environ | {"PATH": str(tmp_path), "JAVA_HOME": ""}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 2 and "Spark needs Java 17" in done.stderr


@pytest.mark.usefixtures("_system_java")
@pytest.mark.parametrize("sign", ["lode-*", "lode-*/tables"], ids=["while Java starts", "at work"])
def test_ctrl_c_leaves_no_java_and_no_litter(sign, tmp_path):
    lode.parse(FACTS).save(data := tmp_path / "data.nt")
    command = [sys.executable, "-m", "lode_rdf", "expand", data, "--full", "-o", "out.nt", "--backend", "spark"]
    with psutil.Popen(
        command,
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        while not (process.children() and any(tmp_path.glob(sign))):
            assert process.poll() is None
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        _, said = process.communicate(timeout=120)  # Java holds this pipe for as long as it runs
    assert (process.returncode, b"Traceback" in said) == (130, False), said.decode()
    assert [*tmp_path.iterdir()] == [data]
