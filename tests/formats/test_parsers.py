"""The parsers against Python's own, round trips, and damaged text."""

import csv
import io
import math
import random
from contextlib import suppress
from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import packbench as pb
from packbench.formats import opening, read_instance
from packbench.formats.cells import original_cell, safe_cell
from packbench.formats.digest import instance_digest
from packbench.formats.graph.mirrors import count_mirrored
from packbench.formats.options import Options
from packbench.formats.source import Source
from packbench.formats.table import fields
from packbench.formats.table.column import Column
from packbench.formats.table.labels import read_labels
from support.formats import SAMPLES, graph, lp, matrices, noticed, rows, workload

AMOUNTS = st.just(0.0) | st.integers(0, 2**53).map(float) | st.floats(1e-50, 1e50)


def column(texts):
    return Column.of(Source("cells", b""), "cell", texts, range(len(texts)))


def table_of(split):
    return [split[[row]].texts() for row in range(len(split))]


def test_floats_are_rounded_as_python_rounds_them():
    chance = random.Random(0)
    texts = []
    for _ in range(60_000):
        digits = "".join(chance.choices("0123456789", k=chance.randint(2, 26)))
        point = chance.randint(0, min(len(digits) - 1, 15))
        texts.append(f"{chance.choice(['', '-'])}{digits[:point]}.{digits[point:]}")
    texts += [f"{2**52 + k}.5" for k in range(4)]  # midway between two floats
    assert column(texts).numbers().tolist() == list(map(float, texts))


def test_floats_in_any_notation_are_read_back():
    chance = np.random.RandomState(0)
    values = chance.standard_normal(20_000) * 10 ** chance.uniform(-130, 130, 20_000)
    for notation in ("{!r}", "{:.18e}", "{:+.25E}", "{:.3e}"):
        texts = list(map(notation.format, values.tolist()))
        assert column(texts).numbers().tolist() == list(map(float, texts))


@pytest.mark.parametrize("digits", [17, 18, 19, 20, 40])
def test_numerals_beside_a_tie_round_to_the_right_side(digits):
    chance = random.Random(digits)
    lows = [chance.uniform(1, 10) * 10.0 ** chance.randint(-30, 30) for _ in range(3000)]
    with localcontext(prec=400):
        ties = [(Decimal(low) + Decimal(math.nextafter(low, math.inf))) / 2 for low in lows]
    texts = [f"{tie:.{digits - 1}e}" for tie in ties]
    assert column(texts).numbers().tolist() == list(map(float, texts))


@pytest.mark.parametrize("notation", ["{!r}", "{:.18e}", "{:.22f}"])
def test_plain_numerals_are_not_read_one_by_one(notation, monkeypatch):
    slow = []
    monkeypatch.setattr(Column, "texts", lambda cells: slow.extend(cells.index) or [])
    column([notation.format(k / 8) for k in range(1000)]).decimals()
    column([notation.format(k * 0.375) for k in range(1000)]).numbers()
    assert slow == []


@given(st.lists(st.integers(0, 2**63 - 1) | st.integers(0, 9), min_size=1))
def test_integer_labels_come_back_as_they_were_written(values):
    texts = list(map(str, values))
    (codes,), labels = read_labels(column(texts), as_text=True)
    assert labels[codes].tolist() == texts
    assert labels.tolist() == list(map(str, sorted(set(values))))


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6))))
def test_mirrored_pairs_are_counted(arcs):
    u, v = np.array(arcs, np.int64).reshape(-1, 2).T
    assert count_mirrored(u, v) == len({(a, b) for a, b in arcs if a < b and (b, a) in arcs})


@pytest.mark.parametrize("note", ["plain", 'two\n"lines", quoted'])
def test_a_file_of_many_batches_is_read_as_the_csv_module_reads_it(note, tmp_path, monkeypatch):
    monkeypatch.setattr(opening, "_PART", 100_000)
    chance = random.Random(0)
    table = [
        (k, k + chance.randrange(99), chance.randrange(9), chance.random() * 1e4)
        for k in range(140_000)
    ]
    jobs = [f"j{chance.randrange(50_000)}" for _ in table]
    text = io.StringIO()
    csv.writer(text).writerows(
        [("start", "end", "demand", "profit", "job", "note")]
        + [(*row, job, note) for row, job in zip(table, jobs, strict=True)]
    )
    (tmp_path / "jobs.csv").write_bytes(text.getvalue().encode())
    read = workload(tmp_path / "jobs.csv")
    assert rows(read) == table
    assert read.job.tolist() == jobs
    last_line = text.getvalue().count("\n") + 1
    with pytest.raises(pb.InputError, match=f"line {last_line}: a quote opens"):
        workload(text.getvalue() + '1,2,3,4,"j,x\r\n')


@given(
    st.lists(
        st.builds(
            "{}.{}{}".format,
            st.integers(0, 10**22),
            st.text("0159", max_size=22),
            st.sampled_from(["", "", "e-7", "e3"]),
        ),
        min_size=1,
    )
)
def test_decimals_are_exact(texts):
    ticks, places = column(texts).decimals()
    assert [Decimal(f"{tick}e-{places}") for tick in ticks] == list(map(Decimal, texts))


@given(st.text("0123456789.-+e/:é", min_size=1, max_size=20))
def test_only_numerals_are_numbers(text):
    with suppress(pb.InputError):
        assert column([text]).numbers()[0] == Decimal(text) or column([text]).numbers()[0] == float(
            text
        )


@given(
    st.lists(
        st.text("01a.-é", min_size=1, max_size=70) | st.integers(0, 10**20).map(str), min_size=1
    )
)
def test_labels_are_told_apart_by_their_text(texts):
    (codes,), labels = noticed(lambda _: read_labels(column(texts + texts)), None)[0]
    assert [str(label) for label in labels[codes]] == texts + texts
    assert len(labels) == len(set(texts))


CELLS = st.text('ab,;" \né', max_size=6).map(lambda text: f"x{text}y")


@given(st.lists(st.lists(CELLS, min_size=1, max_size=4), min_size=1), st.sampled_from(",;\t "))
def test_fields_are_what_the_csv_module_wrote(table, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(table)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fields, "_BLOCK", 16)
        split = fields.split(Source("", text.getvalue().encode()), separator, quotes=True)
    assert table_of(split) == table


@given(st.lists(st.tuples(st.text("ab", max_size=2), st.sampled_from(["\n", "\r\n", "\r"]))))
def test_line_ends_are_those_of_the_io_module(lines):
    text = "a\n" + "".join(map("".join, lines))
    expected = io.StringIO(text, newline=None).read()
    assert opening.open_source(io.BytesIO(text.encode()), Options()).data.decode() == expected


@pytest.mark.parametrize("sign", ["", "+", "-"])
def test_a_whole_number_is_never_rounded(sign):
    with pytest.raises(pb.InputError, match="too large to hold exactly"):
        column(["0.5", f"{sign}{2**53 + 1}"]).numbers()


@given(st.text("ab \t\n"))
def test_fields_are_what_str_split_finds(text):
    split = fields.split(Source("", f"{text}\n".encode()))
    assert table_of(split) == [line.split() for line in text.split("\n")]


def rewritten(instance):
    text = io.StringIO()
    pb.write_instance(instance, text)
    again = noticed(read_instance, text.getvalue())[0]
    assert instance_digest(again) == instance_digest(instance)
    return again


JOB = st.sampled_from(
    [1, "1", "=A1", "'=A1", "#7", "# 8", " a", "", 'x,"y', "Total", "é"]
) | st.text(max_size=3)
ROW = st.tuples(st.integers(0, 2**61), st.integers(0, 2**61), AMOUNTS, AMOUNTS, JOB)


@given(st.lists(ROW, max_size=6), st.lists(AMOUNTS, min_size=1, max_size=4))
def test_a_written_workload_is_read_back(table, capacities):
    start, length, demand, profit, job = ([row[at] for row in table] for at in range(5))
    profile = pb.Profile(np.arange(len(capacities)) * 5, capacities)
    original = pb.Workload(start, np.add(start, length), demand, profit, profile, job)
    assert rows(rewritten(original)) == rows(original)


def test_job_labels_survive_the_formula_guard():
    job = ["=SUM(A1)", "'=x", "007", "-3"]
    assert rewritten(pb.Workload([0] * 4, [1] * 4, [1] * 4, [1] * 4, 1, job)).job.tolist() == job


@pytest.mark.filterwarnings("ignore::packbench.Notice")
@given(
    st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3), AMOUNTS), max_size=6),
    st.none() | st.lists(st.text() | st.integers(0, 9), min_size=5, max_size=5),
)
def test_a_written_graph_is_read_back(table, labels):
    original = pb.Graph(*([row[at] for row in table] for at in range(3)), 5, labels=labels)
    again = rewritten(original)
    assert (labels is None and again.labels is None) or again.labels.tolist() == labels


@given(st.integers(0, 999))
def test_a_written_lp_is_read_back(tmp_path, seed):
    chance = np.random.RandomState(seed)
    matrix = 10 ** chance.uniform(-9, 20, (3, 4)) * (chance.rand(3, 4) < 0.6)
    original = pb.PackingLP(
        matrix, 10 ** chance.uniform(-9, 25, 3), chance.rand(4) * matrix.any(axis=0)
    )
    assert matrices(rewritten(original)) == matrices(original)
    pb.write_instance(original, tmp_path / "lp.mps.gz")
    assert matrices(lp(tmp_path / "lp.mps.gz")) == matrices(original)


@given(st.text("=+-@' \ta1"))
def test_the_formula_guard_can_be_undone(text):
    guarded = safe_cell(text)
    assert original_cell(guarded) == text
    assert not guarded.lstrip().startswith(("=", "@"))


DAMAGE = [
    *"\n\t ,;\"'#%*[]<>&-.:e019",
    "",
    "é",
    "\n\n",
    "nan",
    "1e400",
    "9" * 25,
    "2024-01-31",
    "-1",
]
MORE = {
    "dated": (workload, "job;release;deadline;duration (h);cpus;value\n"
    'a;31.01.2024 08:00;31.01.2024 12:00;1,5;2;"3,5"\nb;01.02.2024 08:00;01.02.2024 09:00;1;1;1\n'),
    "own workload": (workload, "# packbench workload 1\n# capacity 0 4\n# capacity 2 5\n"
    "start,end,demand,profit\n0,4.5,1,1\n"),
    "own graph": (graph, '# packbench graph 1\n# vertices 2\n# labels ["a", 1]\n'
    'source,target,capacity\n0,1,2\n'),
    "dictionaries": (graph, "a b {'weight': 2}\nb c {}\n"),
    "matrix": (graph, "*Vertices 2\n*Matrix\n0 1\n1 0\n*Arcslist\n1 2\n"),
    "array": (graph, "%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n"),
}  # fmt: skip


@pytest.mark.parametrize("sample", [*SAMPLES, *MORE])
@pytest.mark.parametrize("rounds", [120, pytest.param(3000, marks=pytest.mark.slow)])
def test_damaged_text_gives_an_instance_or_a_clean_error(sample, rounds):
    name, text, read, *_ = SAMPLES.get(sample) or (None, *MORE[sample][::-1])
    chance, refused = random.Random(sample), 0
    for _ in range(rounds):
        damaged = text
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(damaged) + 1)
            cut = chance.choice([0, 1, 1, 2, 9, 999])
            damaged = damaged[:at] + chance.choice(DAMAGE) + damaged[at + cut :]
        try:
            read(damaged, format=chance.choice([name, None]))
        except pb.InputError as error:
            assert str(error).startswith("the input"), damaged
            refused += 1
        except Exception as error:
            error.add_note(repr(damaged))
            raise
    assert refused > rounds / 10
