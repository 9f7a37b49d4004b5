"""Workloads as other programs export them: accounting logs, bookings, calendars and workbooks."""

import csv
import datetime
import gzip
import io
import random
from itertools import combinations
from pathlib import Path

import openpyxl
import pytest

import packbench as pb
from support.formats import edges, noticed, rows, workload
from support.suite import ROOT

FAULTS = Path(__file__).parents[1] / "faults"
TRACES = ROOT.parent / "shared" / "collection" / "traces"
HEAD = "start,end,demand,profit\n"
HOUR, DAY = 3600, 86_400


def best_profit(found):
    """By trying every set of rows, so that the answer depends on the reader alone."""
    table, capacity = rows(found), found.capacity.values[0]

    def fits(chosen):
        loads = (
            sum(table[row][2] for row in chosen if table[row][0] <= table[at][0] < table[row][1])
            for at in chosen
        )
        return len({found.bag[row] for row in chosen}) == len(chosen) and max(loads) <= capacity

    sets = (
        each for size in range(len(table)) for each in combinations(range(len(table)), size + 1)
    )
    return max(sum(table[row][3] for row in each) for each in sets if fits(each))


@pytest.mark.parametrize(
    ("name", "capacity", "options", "right", "said"),
    [
        ("01-date-and-clock.csv", 1, {}, 90, "'Date' as date"),
        ("02-slurm-steps.txt", 12, {}, 2, "dropped 4 rows for steps"),
        ("04-same-day.csv", 1, {}, 10, "--inclusive-ends"),
        ("04-same-day.csv", 1, {"inclusive_ends": True}, 4, ""),
        ("05-header-unit.csv", 1, {}, 9, ""),
        ("11-job-name-bag.txt", 12, {}, 3, "a job of its own"),
        ("13-calendar-columns.csv", 1, {}, 2, ""),
        ("13-calendar-columns.csv", 1, {"columns": {"start": "Start Time", "end": 4}}, 2, ""),
        ("14-unfinished-rows.txt", 12, {}, 2, "1 row for jobs that have not finished"),
        ("14-unfinished-rows.txt", 12, {}, 2, "1 row for jobs that never started"),
        ("19-currency.csv", 1, {}, 1100, ""),
        ("20-overnight.csv", 1, {}, 8, "on the next day"),
        ("22-pandas-dates.csv", 1, {"inclusive_ends": True}, 12, ""),
        ("22-pandas-dates.xlsx", 1, {"inclusive_ends": True}, 12, ""),
    ],
)
def test_files_that_were_misread(name, capacity, options, right, said):
    found, notices = noticed(pb.read_workload, FAULTS / name, capacity, **options)
    assert best_profit(found) == right and said in notices


SACCT = [
    line.split("|")
    for line in """JobID|JobName|Partition|AllocCPUS|State|Start|End|Elapsed
70_1|my job|cpu|4|CANCELLED by 5|2025-03-03T09:00:00|2025-03-04T10:00:00|1-01:00:00
70_1.batch|batch||4|CANCELLED|2025-03-03T09:00:00|2025-03-04T10:00:00|1-01:00:00
70_1.0|a.out||4|FAILED|2025-03-03T09:00:01|2025-03-03T09:10:01|00:10:00
71+0|my job|cpu|2K|COMPLETED|2025-03-03T10:00:00|2025-03-03T10:30:00|30:00
72|long|cpu|8|RUNNING|2025-03-03T10:00:00|Unknown|02:00:00
73|late|cpu|8|PENDING|Unknown|Unknown|00:00:00
74|gone|cpu|0|CANCELLED by 5|2025-03-03T11:00:00|2025-03-03T11:00:00|00:00:00
71+0|my job|cpu|2K|COMPLETED|2025-03-03T10:00:00|2025-03-03T10:30:00|30:00""".splitlines()
]


def fixed_width(table, first=12):
    widths = [first, *[19] * (len(table[0]) - 1)]
    lines = [table[0], ["-" * width for width in widths], *table[1:]]
    cut = (
        [cell.rjust(w) if len(cell) <= w else cell[: w - 1] + "+" for cell, w in zip(line, widths)]  # noqa: B905
        for line in lines
    )
    return "".join(" ".join(line) + " \n" for line in cut)


def delimited(separator, ending=""):
    return lambda table: "".join(separator.join(line) + ending + "\n" for line in table)


@pytest.mark.parametrize("without", ["", "End", "Elapsed", "Partition", "State Elapsed"])
@pytest.mark.parametrize(
    "style", [delimited("|"), delimited("|", "|"), delimited(","), fixed_width]
)
def test_sacct_in_any_style(style, without):
    kept = [at for at, name in enumerate(SACCT[0]) if name not in without.split()]
    found = workload(
        style([[line[at] for at in kept] for line in SACCT]), columns={"profit": "area"}
    )
    assert rows(found) == [(0, 25 * HOUR, 4, 100 * HOUR), (HOUR, 5400, 2048, 1024 * HOUR)]
    assert found.job.tolist() == ["70_1", "71+0"]


def test_logs_are_known_in_any_case_but_a_table_keeps_its_bags():
    text = delimited("|")(SACCT)
    assert rows(workload(text.replace("JobID|JobName", "job id|jobname"))) == rows(workload(text))
    assert workload("Job,Start,End,NCPUS,Value\na,0,1,1,1\na,1,2,1,1\n").bags == 1


def test_ids_that_sacct_cut_short():
    table = [[line[0].replace("70", "7000"), *line[1:]] for line in SACCT]
    assert len(workload(fixed_width(table, 6))) == 2
    with pytest.raises(pb.InputError, match=r"line 5: .* cut short.* -P"):
        workload(fixed_width([line[:2] + line[3:] for line in table], 6))


def test_batsim_needs_no_flags():
    text = (
        "job_id,workload_name,submission_time,requested_number_of_resources,success,starting_time,"
        "execution_time,finish_time,allocated_resources\n"
        "1,w0,0,3,1,0.5,2,2.5,0-1 5\n1,w1,0,1,0,1,1,2,2\n2,w0,0,9,0,,,,\n"
    )
    found, notices = noticed(pb.read_workload, text)
    assert (rows(found), found.bags) == ([(5, 25, 3, 1), (10, 20, 1, 1)], 2)
    assert found.capacity.values.tolist() == [6] and "never started, from line 4" in notices


@pytest.mark.parametrize(
    ("text", "options", "area"),
    [
        ("start,end,demand\n0.5,3,2\n", {}, 5),
        ("start,end,demand\n2024-01-01,2024-01-03,2\n", {"inclusive_ends": True}, 6),
        ("start,end,demand,profit\n09:00,09:01,2,7\n", {}, 120),
        ("release,deadline,duration,demand\n0,9,4,2\n", {}, 8),
    ],
)
def test_area_is_demand_times_length(text, options, area):
    assert set(workload(text, columns={"profit": "area"}, **options).profit) == {area}


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Day,From,To\n2025-03-03,22:00,01:00\n2025-03-04,09:00,10:00\n", {}),
        ("when,start,end\n13.03.2025,10 PM,1 a.m.\n14.03.2025,9am,10am\n", {}),
        ("Date,Time,Hours\n2025-03-03 00:00:00,22:00,3\n2025-03-04 00:00:00,09:00,1\n", {}),
        ("date;start;end\nMon, 3 Mar 2025;22:00;1:00\nTuesday, March 4, 2025;9:00;10:00\n", {}),
        ("start_date,start_time,end_time\n2025-03-03,22:00,01:00\n2025-03-04,09:00,10:00\n", {}),
        (
            "Check-in date,Check-in time,Check-out date,Check-out time\n"
            "2025-03-03,22:00,2025-03-04,01:00\n2025-03-04,09:00,2025-03-04,10:00\n",
            {},
        ),
        ("day,start,end\nMon,22:00,01:00\nTue,09:00,10:00\n", {"date": "day"}),
        ("day,start,end\n1,22,1\n2,9,10\n", {"date": "day"}),
    ],
)
def test_clock_times_fall_on_their_days(text, columns):
    expected = [(0, 3 * HOUR, 1, 1), (11 * HOUR, 12 * HOUR, 1, 1)]
    assert rows(workload(text, columns=columns)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "slot,start,end\nMon,09:00,10:00\nTue,09:00,10:00\n",
        "date,start,end\n2025-03-03,9,10\n2025-03-04,9,10\n",
        "created,start,end\n2025-03-03,09:00,10:00\n2025-03-04,09:00,10:00\n",
    ],
)
def test_a_doubt_about_the_days_names_its_flag(text):
    with pytest.raises(pb.InputError, match="--column date=NAME"):
        workload(text)
    assert len(set(workload(text, columns={"date": "none"}).start)) == 1


@pytest.mark.parametrize(
    "text",
    [
        "Guest,Check-in,Check-out,Price\na,2025-03-03,2025-03-05,€1200\n",
        'Arrival,Departure,Rooms,Price\n2025-03-03,2025-03-05,1,"$1,200"\n',
        "arrival;nights;price\n2025-03-03;2;1.200,00 €\n",
        "CheckIn,Nights,Payout\n2025-03-03,2,CHF 1'200.00\n",
    ],
)
def test_a_stay_in_any_dress(text):
    assert rows(workload(text)) == [(0, 2, 1, 1200)]


def test_money_is_neither_mixed_nor_passed_over():
    with pytest.raises(pb.InputError, match=r"line 3: profit '€5' is not in \$"):
        workload(HEAD + "0,1,1,$5\n0,1,1,€5\n", skip_bad_rows=True)
    with pytest.raises(pb.InputError, match="no column is called profit"):
        workload("start,end,demand,fee\n0,1,1,$5\n")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *((name, 90) for name in ("Duration (min.)", "DurationMinutes", "duration_in_minutes")),
        *((name, 90) for name in ("DURATIONMINS", "Length [m]", "Duration/min", "Minutes")),
        *((name, 1.5) for name in ("Duration (Hrs)", "runtimeHours", "duration (in hours)")),
        ("duration_us", 5_400_000_000),
        ("Duration (mm:ss)", "90:00"),
        ("Duration (hh:mm)", "1:30"),
    ],
)
def test_a_unit_in_any_spelling(name, value):
    assert workload(f"start,{name}\n2025-03-03 09:00,{value}\n").end[0] == 5400


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Job Name," + HEAD + "a,0,1,1,1\na,1,2,1,1\nb,0,1,1,1\n", "only one of them may run"),
        ("job," + HEAD + "a,0,1,1,1\n" * 3, "--column job=none"),
        ("start,duration (min)\n9,30\n", "--time-unit"),
        ("start,end,at\n2025-03-03,2025-03-04,09:00\n", "ignored the clock times"),
    ],
)
def test_evidence_against_a_guess_is_told(text, said):
    assert said in noticed(pb.read_workload, text, 1)[1]


@pytest.mark.parametrize("shown_as", ["yyyy-mm-dd", "yyyy-mm-dd hh:mm:ss", "d-mmm", "h:mm"])
@pytest.mark.parametrize("hour", [0, 9])
def test_a_workbook_is_its_table_whatever_the_cell_format(shown_as, hour):
    book, times = openpyxl.Workbook(), [datetime.datetime(2024, 1, day, hour) for day in (1, 4)]
    book.active.append(["start", "end"])
    book.active.append(times)
    for cell in book.active[2]:
        cell.number_format = shown_as
    book.save(raw := io.BytesIO())
    text = "start,end\n" + ",".join(str(each if hour else each.date()) for each in times)
    read = [rows(workload(each, inclusive_ends=True)) for each in (raw.getvalue(), text)]
    assert read[0] == read[1] == [(0, 3 * DAY + 1 if hour else 4, 1, 1)]


BAD = ["x,4,1,1", "5,4,1,1", "0,4,-1,1", "0,4,1", "0,4,1,1,1", "0,4,1e70,1", '0,4,"1,1', HEAD[:-1]]


@pytest.mark.parametrize("bad", BAD)
def test_the_error_for_a_bad_row_names_the_flag_that_drops_it(bad):
    text = f"{HEAD}{bad}\n3,9,1,6\n{bad.replace(chr(34), 'x')}\n"
    with pytest.raises(pb.InputError, match=r"line 2: .*--skip-bad-rows"):
        workload(text)
    found, notices = noticed(pb.read_workload, text, 1, skip_bad_rows=True)
    assert rows(found) == [(3, 9, 1, 6)] and "from line 2: " in notices


def test_exactly_the_bad_rows_are_skipped_and_counted():
    chance = random.Random(0)
    bad = [*BAD[:5], "Unknown,,1,1"]
    lines = [chance.choice(bad) if chance.random() < 0.2 else f"{k},999,2,3" for k in range(900)]
    found, notices = noticed(pb.read_workload, HEAD + "\n".join(lines), 1, skip_bad_rows=True)
    assert found.start.tolist() == [k for k, line in enumerate(lines) if line not in bad]
    assert sum(int(line.split()[3]) for line in notices.splitlines()) == 900 - len(found)


def test_bad_dates_and_edges_are_skipped():
    text = "start,end\n7,2024-01-02\n2024-01-01,2024-01-03\n2024-02-30,2024-03-01\nsoon,\n"
    assert rows(workload(text, skip_bad_rows=True)) == [(0, 2, 1, 1)]
    text = "source,target,capacity\na,b,2\nc,,1\nd,e,x\nb,c,-1\n"
    found, notices = noticed(pb.read_graph, text, skip_bad_rows=True)
    assert (edges(found), found.n, notices.count("1 bad row")) == ([("a", "b", 2)], 2, 3)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("01/02/2024,03/04/2024,1,1\n", "--dates"),
        ("13/01/2024,14/01/2024,1,1\n01/13/2024,01/14/2024,1,1\n", "--dates"),
        ('0,1,1,"1,200"\n0,1,1,1\n', "--decimal"),
        ("0,1,1,x\n", "every row is bad"),
    ],
)
def test_skipping_settles_no_doubt_about_the_file(body, message):
    with pytest.raises(pb.InputError, match=message):
        workload(HEAD + body, skip_bad_rows=True)


@pytest.mark.slow
@pytest.mark.skipif(not TRACES.is_dir(), reason="the traces are not in ../shared/collection")
def test_every_collected_trace_is_read():
    paths = sorted(TRACES.glob("*.swf*"))
    for path in paths:
        with (gzip.open if path.suffix == ".gz" else open)(path, "rt", errors="replace") as stream:
            jobs = [line.split() for line in stream if line.strip()[:1] not in ";"]
        sizes = [(float(job[3]), float(job[7] if job[4] == "-1" else job[4])) for job in jobs]
        areas = [run * size for run, size in sizes if run > 0 and size > 0]
        assert workload(path, None).profit.tolist() == areas
    assert len(paths) == 4
    with (path := TRACES / "alibaba-gpu-2023.csv").open() as stream:
        fields = "creation_time", "deletion_time", "cpu_milli"
        pods = [[int(pod[field]) for field in fields] for pod in csv.DictReader(stream)]
    expected = [(start, end, cpu, cpu * (end - start)) for start, end, cpu in pods]
    assert rows(workload(path, columns={"profit": "area"})) == expected


def test_hours_run_past_midnight_only_beside_a_column_of_dates():
    head = "date,start,end,demand,profit\n"
    running = workload(head + "2024-01-31,23:00,25:30,1,5\n2024-01-31,24:15,26:00,1,6\n")
    assert rows(running) == [(0, 9000, 1, 5), (4500, 10_800, 1, 6)]
    assert running.time_axis.ends(running.end) == ["2024-02-01 01:30", "2024-02-01 02:00"]
    for text in (
        head + "2024-01-31,9:00,93:00,1,5\n",
        "start,end\n2024-01-31 9:00,2024-01-31 25:30\n",
    ):
        with pytest.raises(pb.InputError, match=r"line 2: .* is not a time of day"):
            workload(text)


def test_sacct_with_unix_times_counts_in_seconds():
    text = "JobID|NCPUS|Start|Elapsed\n7|4|1704445200|1-02:00:00\n8|2|1704445800|05:30\n"
    found = workload(text)
    assert (found.end - found.start).tolist() == [26 * 3600, 330]
