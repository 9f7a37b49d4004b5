"""Evidence against a table's reading gets a notice, and a table without that evidence gets none."""

import io

import pytest

import packbench as pb
from support.formats import edges, graph, noticed, rows, workload

HOUR, DAY = 3600, 86_400


def two_rows(name, first, second, times="0,4"):
    return f"{name},start,end,demand,profit\n{first},{times},1,5\n{second},{times},1,6\n"


@pytest.mark.parametrize(
    ("name", "first", "second", "times", "said"),
    [
        ("date", "2024-01-05", "2024-01-06", "900,1030", "'date' may put .* such as 9:30"),
        ("when", "2024-01-05", "2024-01-06", "32400,36000", "'when' may put the rows on different"),
        ("on", "Mon", "Tue", "540,600", "'on' may put the rows on different days"),
        ("week", 1, 2, "09:00,10:00", "'week' may put the rows on different days"),
        ("Month", 1, 2, "9,10", "'Month' may put the rows on different days"),
        ("Tag", "Mo", "Di", "09:00,10:00", "no column gives the days.* --column date=NAME"),
        ("when", "Jan 5", "Jan 6", "09:00,10:00", "no column gives the days"),
        ("Time Zone", "CET", "EST", "2024-01-05 09:00,2024-01-05 10:00", "times to one zone"),
        ("currency", "USD", "JPY", "0,4", "'currency' differs .* profits to one currency"),
        ("unit", "h", "min", "0,4", "numbers to one unit"),
        ("Room", "Oak", "Elm", "0,4", "'Room' differs .* all rows share one capacity"),
        ("Repeat", "weekly", "never", "0,4", "repeating rows to single ones"),
        ("machine_id", 1, 2, "0,4", "split the table"),
        ("Status", "ok", "Canceled by guest", "0,4", "kept 1 row that 'Status' .* from line 3"),
    ],
)
def test_an_unused_column_that_would_change_the_answer(name, first, second, times, said):
    with pytest.warns(pb.Notice, match=said):
        found = pb.read_workload(io.StringIO(two_rows(name, first, second, times)), 1)
    assert found.start[0] == found.start[1]
    assert noticed(pb.read_workload, two_rows(name, first, first, times), 1)[1] == ""


@pytest.mark.parametrize(
    ("usual", "odd", "doubted"),
    [
        ("2024-01-05,2024-01-08", "1970-01-01,2024-01-06", "start"),
        ("2024-01-05,2024-01-08", "2024-01-06,9999-12-31", "end"),
        ("2024-01-05 09:00,2024-01-05 10:00", "1969-12-31 19:00,2024-01-05 10:00", "start"),
        (
            "2024-01-05T09:00:00.123456789,2024-01-05T10:00:00",
            "0001-01-01T00:00:00,2024-01-05T10:00:00",
            "start",
        ),
        ("1700000000,1700000100", "0,1700000050", "start"),
        ("1700000000000,1700000100000", "0,1700000050000", "start"),
        ("1970-01-05,1970-01-08", "1970-01-01,1970-01-06", None),
        ("2024-01-05,2024-01-08", "1985-03-04,2024-01-06", None),
        ("2000000000,9000000000", "0,3000000000", None),
        ("09:00,10:00", "00:00,09:30", None),
    ],
)
def test_a_time_that_may_stand_for_no_date(usual, odd, doubted):
    text = f"start,end,demand,profit\n{usual},1,5\n{odd},1,6\n"
    found, notices = noticed(pb.read_workload, text, 1)
    assert len(found.start) == 2
    if doubted:
        assert f"kept 1 row whose {doubted} lies far from all other times, from line 3" in notices
    else:
        assert "far from" not in notices


def test_the_flags_settle_a_doubt_about_days():
    text = two_rows("date", "2024-01-05", "2024-01-06", "900,1030")
    assert noticed(pb.read_workload, text, 1, columns={"date": "none"})[1] == ""
    found = workload(text.replace("900,1030", "9:00,10:30"), columns={"date": "date"})
    assert rows(found) == [(0, 1.5 * HOUR, 1, 5), (DAY, DAY + 1.5 * HOUR, 1, 6)]


def test_times_that_no_day_holds_raise_no_doubt_about_days():
    text = two_rows("date", "2024-01-05", "2024-01-06", "1700000000,1700000100")
    assert noticed(pb.read_workload, text, 1)[1] == ""


@pytest.mark.parametrize(("day", "doubted"), [("Mon", True), ("5", True), ("2024-01-05", False)])
def test_days_that_repeat_in_another_week(day, doubted):
    text = two_rows("week,day", f"1,{day}", f"2,{day}", "09:00,10:00")
    notices = noticed(pb.read_workload, text, 1, columns={"date": "day"})[1]
    assert ("ignored 'week', so equal days fall together" in notices) == doubted


@pytest.mark.parametrize(
    ("jobs", "said"),
    [
        ("NA NA a b c", "2 rows have the job 'NA', so only one of them may run"),
        ("a - b - c", "2 rows have the job '-'"),
        ("5 5.1 6 7 8", "took '5.1' as a job, though it may be a step"),
        ("x x NA 5.1 c", ""),
    ],
)
def test_job_labels_that_may_not_be_jobs(jobs, said):
    text = "job,start,end,demand,profit\n" + "".join(f"{job},0,4,1,1\n" for job in jobs.split())
    notices = noticed(pb.read_workload, text, 1)[1]
    assert said in notices and bool(said) == bool(notices)


@pytest.mark.parametrize(
    "text",
    [
        ",u1,u2\n0,a,b\n1,b,c\n",
        '"","V1","V2"\n"1","a","b"\n"2","b","c"\n',
        ":START_ID,role,:END_ID,:TYPE\na,x,b,KNOWS\nb,y,c,KNOWS\n",
    ],
)
def test_the_ends_are_found_behind_other_columns(text):
    assert edges(graph(text)) == [("a", "b", 1), ("b", "c", 1)]


def test_a_missing_first_vertex_is_no_header():
    with pytest.raises(pb.InputError, match="line 1: column 1 is missing"):
        graph(",b,3\n7,8,1\n8,9,1\n")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("# Nodes: 5 Edges: 2\n0 1\n1 2\n", "kept the 3 vertices that have an edge, of 5 declared"),
        ("5 2\n1 2 7\n2 3 7\n", "kept the 3 vertices that have an edge, of 5 declared"),
        ("4 4 3\n1 2\n2 3\n3 4\n", "if it counts vertices and edges, set --header"),
        ("source,target\na,b;c\nb,c\nc,a\n", "took 'b;c' as a vertex"),
        ("edge,a,b\n1,x,y\n2,y,z\n3,z,x\n", "the ends may be wrong"),
        ("100 1 2\n120 2 3\n140 1 3\n140 3 4\n", "no vertex both starts and ends a row"),
        ("A\tinteracts with\tB\nB\tinteracts with\tC\tD\nE\n", "read as Cytoscape's SIF"),
        ("% sym dynamic\n1 2\n2 3\n", "a row with -1 removes one"),
        ("% sym unweighted\n1 2\n2 3\n", ""),
        ("# Nodes: 3 Edges: 2\n0 2\n2 1\n", ""),
        ('source,target\n"Bath, ME",Troy\nTroy,Rome\n', ""),
    ],
)
def test_evidence_against_an_edge_list(text, said):
    notices = noticed(pb.read_graph, text)[1]
    assert said in notices and bool(said) == bool(notices)


def test_pandas_numbers_columns_that_have_no_names():
    assert edges(graph(",0,1\n0,7,8\n1,8,9\n2,7,9\n")) == [
        ("7", "8", 1),
        ("7", "9", 1),
        ("8", "9", 1),
    ]
