"""What every solving command does: read, solve, verify, write and print."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import packbench as pb
from packbench_cli._flags import machine_capacities
from packbench_cli._reading import read, reading_options
from packbench_cli.views.view import View, print_facts, proof_facts, proven

_PLOT_SUFFIXES = (".png", ".svg", ".pdf")


def run(
    problem: str, solver: Callable[..., Any], view: View, file: str, flags: dict[str, Any]
) -> None:
    from packbench_cli._ahead import Ahead
    from packbench_cli._progress import showing_progress

    method, time_limit = flags["method"], flags["time_limit"]
    eps = pb.problems()[problem].method(method).resolve_eps(flags["eps"])
    options = reading_options(flags)
    _check_outputs(flags, [file, str(options.get("capacity", ""))])
    machines = machine_capacities(flags["machines"]) if flags.get("machines") else []
    if flags.get("prove"):
        solver = partial(solver, prove=True)
    instance = read(problem, file, options)
    with showing_progress(eps, time_limit, Ahead(problem if method == "auto" else None)):
        result = solver(instance, eps=flags["eps"], method=method, time_limit=time_limit)
        verified = pb.verify(instance, result, machines=machines)
    _publish(instance, result, verified, view, flags, options)


def _check_outputs(flags: dict[str, Any], inputs: list[str]) -> None:
    outputs = [flags[name] for name in ("out", "csv", "plot") if flags.get(name)]
    if flags.get("plot") and flags["plot"].suffix.lower() not in _PLOT_SUFFIXES:
        raise pb.InputError(f"--plot needs a name that ends in {', '.join(_PLOT_SUFFIXES)}")
    if flags["out"] and flags["out"].suffix.lower() in (".xlsx", *_PLOT_SUFFIXES):
        raise pb.InputError("--out writes JSON, or a table if the name ends in .csv")
    places = [os.path.realpath(path) for path in outputs + [Path("-")] * flags["json"]]
    if len(set(places)) < len(places):
        raise pb.InputError("two outputs go to the same place")
    for output in outputs:
        if output.is_dir():
            raise pb.InputError(f"{output} is a folder; name a file")
        for name in inputs:
            with suppress(OSError):
                status = os.fstat(sys.stdin.fileno()) if name == "-" else Path(name).stat()
                if output.is_file() and os.path.samestat(status, output.stat()):
                    raise pb.InputError(f"{output} is an input, and would be overwritten")


def _publish(
    instance: Any,
    result: Any,
    verified: pb.Verified,
    view: View,
    flags: dict[str, Any],
    options: dict[str, Any],
) -> None:
    from packbench.formats import solution
    from packbench.formats.opening import content_suffix
    from packbench.formats.write import text_output, write_table

    outputs = [(flags["out"], content_suffix(flags["out"] or "") == ".csv"), (flags["csv"], True)]
    outputs = [each for each in [*outputs, (flags["json"] and "-", False)] if each[0]]
    if flags.get("plot"):
        from packbench_cli.views import plots

        plots.save(getattr(plots, str(view.plot))(instance, result), flags["plot"])
    for path, as_table in outputs:
        with text_output(sys.stdout if str(path) == "-" else path) as stream:
            if as_table:
                write_table(stream, view.table(instance, result))
            else:
                extras = view.extras(instance, result)
                solution.dump(result, stream, instance, options, extras)
    if all(str(path) != "-" for path, _ in outputs):
        status = f"{result.status.replace('_', ' ')}, says the solver ({result.method})"
        words = {"status": status, **proof_facts(result), "verified": proven(verified)}
        print_facts(view.facts(instance, result) | words)
