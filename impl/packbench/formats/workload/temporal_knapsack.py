"""Temporal knapsack files: n, the capacity, n lines of profit, demand, start and end, then text."""

from packbench.formats.source import Source
from packbench.formats.table.fields import split
from packbench.formats.table.numerals import is_number
from packbench.formats.workload.builder import Jobs


def read(source: Source) -> Jobs:
    rows = split(source).content()
    cause = "the first two lines must hold the number of items and the capacity"
    rows[:2].refuse((rows.count[:2] != 1) | (len(rows) < 2), cause)
    size = source.count("".join(rows[:1].texts()), "items", rows.headed()[1])
    items, trailer = rows[2 : 2 + size], rows[2 + size :]
    cause = "an item is 'profit demand start end', but this line has {} fields"
    items.refuse(items.count != 4, cause)
    if len(items) < size:
        raise rows.error(-1, f"the file ends after {len(items):,} of its {size:,} items")
    for row, text in enumerate(trailer.column(0).texts()):
        if is_number(text):
            raise trailer.error(row, f"there are more items than the {size:,} declared")
    points = {"start": items.column(2, "start"), "end": items.column(3, "end")}
    demand, profit = items.column(1, "demand").numbers(), items.column(0, "profit").numbers()
    capacity = rows[1:2].column(0, "capacity").amounts("capacity")[0]
    return Jobs(source, items.lines, points, {}, demand, profit, capacity)
