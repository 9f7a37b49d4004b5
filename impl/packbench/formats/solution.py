"""Any result as one JSON object: its fields by name, and under `types` what JSON cannot say."""

import json
import math
import re
from dataclasses import MISSING, fields
from decimal import Decimal
from fractions import Fraction
from typing import IO, Any, NamedTuple, get_args

import numpy as np

import packbench
from packbench._errors import InputError
from packbench._problems import PROBLEMS
from packbench._result import Result, Status
from packbench.formats.batches import CELLS
from packbench.formats.digest import OF_WINDOWS, instance_digest
from packbench.formats.opening import File, open_source
from packbench.formats.options import SWITCHES, Options
from packbench.formats.proof import decode_proof, encode_proof
from packbench.formats.source import Source
from packbench.formats.write import Target, text_output
from packbench.instances.shares import SparseShares

FORMAT, VERSION = "packbench solution", 1
# Only where needed: it adds an LP's names, the `exact_weights` of trees, and `price_ends`,
# `price_grains`, `starts` and a sparse `x` for windows.
EXTENDED, _LATER = 2, ("price_ends", "price_grains", "row_names", "column_names", "exact_weights")
WITH_PROOF = 3  # only where needed too: it adds `proof` to all of that
_PROBLEMS_IN = {
    VERSION: tuple(PROBLEMS),
    EXTENDED: ("intervals", "schedule", "lp", "trees"),
    WITH_PROOF: ("mincut", "strength", "schedule"),
}
_DTYPE = re.compile("bool|object|float(32|64)|u?int(8|16|32|64)")
_NUMBERS, _NUMBERS_OR_TEXT = ("missing", "problem", "core"), ("capacity", "window", "step")


class Stored(NamedTuple):
    """A result, with the digest of its instance and the options with which that was read."""

    result: Result
    digest: str | None
    options: dict[str, Any]


def write_solution(result: Result, path: Target, instance: Any = None) -> None:
    """Writes a result as JSON.

    Parameters
    ----------
    result : Result
        The answer of any solver.
    path : str, path or open text file
        Where to write it.
    instance : Workload, graph or PackingLP, optional
        What was solved. Its digest is stored, so that the command ``packbench verify`` can tell it
        from any other instance.

    Raises
    ------
    InputError
        If `result` is not a solver's result, its proof is malformed or too large, or `path` is
        neither a path nor an open file.

    Examples
    --------
    >>> import packbench as pb
    >>> graph = pb.Graph([0, 1, 2, 2], [1, 2, 0, 3], [2, 2, 2, 1], labels=list("abcd"))
    >>> pb.write_solution(pb.min_cut(graph), "cut.json", instance=graph)
    >>> pb.read_solution("cut.json").vertices()
    ['d']
    """
    if not isinstance(result, Result):
        raise InputError(f"expected a solver's result, not {type(result).__name__}")
    with text_output(path) as stream:
        dump(result, stream, instance, {}, {})


def read_solution(path: File) -> Result:
    """Reads a result that `write_solution`, or a command's ``--out`` or ``--json``, wrote.

    Parameters
    ----------
    path : str, path or open file
        The file, which may be compressed. "-" stands for standard input.

    Returns
    -------
    Result
        The result, in its problem's own class. It is not verified, so pass it to `verify`.

    Raises
    ------
    InputError
        If the file is not a packbench solution, is damaged, is of a newer version, or holds too
        large a proof.

    Examples
    --------
    >>> import packbench as pb
    >>> graph = pb.Graph([0, 1, 2, 2], [1, 2, 0, 3], [2, 2, 2, 1], labels=list("abcd"))
    >>> pb.write_solution(pb.min_cut(graph), "cut.json")
    >>> print(pb.verify(graph, pb.read_solution("cut.json")).value == 1)
    True
    """
    return load(path).result


def dump(result: Result, stream: IO[str], instance: Any, options: Any, extras: Any) -> None:
    """`extras` are for people and other programs, and are not read back."""
    digest, types = None if instance is None else instance_digest(instance), dict[str, Any]()
    given = {each.name: getattr(result, each.name) for each in fields(result)}
    given = {name: each for name, each in given.items() if each is not None or name not in _LATER}
    proof = given.pop("proof", None)
    if isinstance(x := given.get("x"), SparseShares):
        given |= {"x": x.shares, "x_rows": x.rows, "x_length": x.length}
    extended = given.keys() & {"x_rows", *_LATER} or (digest or "").startswith(OF_WINDOWS)
    if extended and getattr(result, "starts", None) is not None:
        given["starts"] = vars(result)["starts"]
    values = {name: _encode(value, name, types) for name, value in given.items()}
    if proof is not None:
        values["proof"] = encode_proof(proof)
    document = {
        "format": FORMAT,
        "version": WITH_PROOF if proof is not None else EXTENDED if extended else VERSION,
        "problem": result.problem,
        "value": None,
        "upper_bound": None,
        "gap": result.gap,
        "instance": {"digest": digest, "options": options},
        "types": types,
    }
    for position, (name, value) in enumerate((document | values | extras).items()):
        stream.write(f"{',' if position else '{'}\n {json.dumps(name)}: ")
        if isinstance(value, np.ndarray):
            for at in range(0, len(value) or 1, CELLS):
                stream.write((", " if at else "[") + _json(value[at : at + CELLS])[1:-1])
            stream.write("]")
        else:
            stream.write(_json(value))
    stream.write("\n}\n")


def _json(value: Any) -> str:
    def plain(odd: Any) -> Any:
        if isinstance(odd, np.ndarray | np.generic):
            return odd.tolist()
        return float(odd) if isinstance(odd, Decimal) else str(odd)

    return json.dumps(value, default=plain, allow_nan=False)


def _encode(value: Any, place: str, types: dict[str, Any]) -> Any:
    if isinstance(value, np.ndarray):
        dtype = value.dtype.name if _DTYPE.fullmatch(value.dtype.name) else "object"
        types[place] = {"array": dtype} | ({"shape": value.shape} if value.ndim != 1 else {})
        if dtype == "object" or (value.dtype.kind == "f" and not np.isfinite(value).all()):
            entries = [each if _is_plain(each) else str(each) for each in value.ravel().tolist()]
            return np.array(entries, object)
        return value.ravel()
    if isinstance(value, Fraction):
        types[place] = {"fraction": str(value)}
        return value.numerator if value.denominator == 1 else float(value)
    if isinstance(value, float) and not math.isfinite(value):
        types[place] = {"float": str(value)}
        return None
    if isinstance(value, dict):
        return {key: _encode(each, f"{place}/{key}", types) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_encode(each, f"{place}/{at}", types) for at, each in enumerate(value)]
    return value


def _is_plain(value: Any) -> bool:
    return isinstance(value, int | str) or (isinstance(value, float) and math.isfinite(value))


def load(path: File) -> Stored:
    source = open_source(path, Options())
    try:
        document = json.loads(source.data)
    except (ValueError, RecursionError) as error:
        cause = f"this is not a solution in JSON ({getattr(error, 'msg', error)})"
        raise source.error(cause, getattr(error, "lineno", None)) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise source.error("this is not a packbench solution")
    problem, version = str(document.get("problem")), document.get("version")
    if problem not in PROBLEMS and version == VERSION:
        raise source.error(f"unknown problem {document.get('problem')!r}")
    if version not in (known := [each for each in _PROBLEMS_IN if problem in _PROBLEMS_IN[each]]):
        raise source.error(
            f"this is version {version} of the solution format, and for this problem this release "
            f"reads version {' or '.join(map(str, known or [VERSION]))}; upgrade packbench"
        )
    instance = document.get("instance", {})
    if not (
        isinstance(instance, dict) and isinstance(options := instance.get("options", {}), dict)
    ):
        raise source.error("the field 'instance' is damaged")
    for name, value in options.items():
        if value is not None and not _is_option(name, value):
            raise source.error(f"the stored option {name!r} is damaged")
    return Stored(_result(source, document), instance.get("digest"), options)


def _is_option(name: str, value: Any) -> bool:
    """Whether a flag could have given it. A reader may then rely on its type."""
    if name == "columns":
        return isinstance(value, dict) and all(type(each) in (str, int) for each in value.values())
    if name in (*SWITCHES, "largest_component"):
        return isinstance(value, bool)
    if type(value) in (int, float):
        return name in _NUMBERS + _NUMBERS_OR_TEXT and abs(value) < 1e300
    return isinstance(value, str) and "\0" not in value and name not in _NUMBERS


def _result(source: Source, document: dict[str, Any]) -> Any:
    def field(name: str, annotation: str) -> Any:
        try:
            if name == "proof":
                return (
                    decode_proof(document.get(name)) if document["version"] == WITH_PROOF else None
                )
            return _checked(
                name, annotation, _decode(document[name], name, document.get("types", {}))
            )
        except (ValueError, TypeError, ArithmeticError, AttributeError, RecursionError) as error:
            what = "the proof is refused" if name == "proof" else f"the field {name!r} is damaged"
            raise source.error(f"{what}: {error}") from None

    kind, values = getattr(packbench, PROBLEMS[document["problem"]].result), {}
    for each in fields(kind):
        if each.name in (*document, "proof"):
            values[each.name] = field(each.name, str(each.type))
        elif each.default is MISSING and each.default_factory is MISSING:
            raise source.error(f"the field {each.name!r} is missing")
    result = kind(**values)
    if document["version"] >= EXTENDED and "starts" in document and hasattr(kind, "starts"):
        result.starts = field("starts", "ndarray")
    if document["version"] >= EXTENDED and "x_rows" in document and kind.problem == "intervals":
        if type(length := document.get("x_length")) is not int or not 0 <= length < 2**63:
            raise source.error("the field 'x_length' is damaged: it must be a count")
        result.x = SparseShares(length, field("x_rows", "ndarray"), result.x)
    return result


def _checked(name: str, annotation: str, value: Any) -> Any:
    """Verifiers may then rely on each field's type."""
    if name == "status" and value not in get_args(Status):
        raise ValueError(f"{value!r} is not a status")
    if value is None and ("None" in annotation or annotation == "typing.Any"):
        return value
    if "ndarray" in annotation or "NDArray" in annotation:
        if not isinstance(value, np.ndarray) or value.dtype == object:
            raise ValueError("it must be an array of numbers")
    elif "dict" in annotation:
        if not isinstance(value, dict):
            raise ValueError("it must be an object")
    elif "float" in annotation and "list" not in annotation:
        if not isinstance(value, int | float | Fraction):
            raise ValueError("it must be a number")
        float(value)  # refuses an integer that no float holds
    return value


def _decode(value: Any, place: str, types: dict[str, Any]) -> Any:
    if "array" in (note := types.get(place, {})):
        if not _DTYPE.fullmatch(note["array"]) or not isinstance(value, list):
            raise ValueError("it must be a list, of a known type")
        array = np.fromiter(value, note["array"], len(value))
        if array.dtype.kind in "biu" and array.tolist() != value:
            raise ValueError(f"its entries must be of type {array.dtype}")
        return array.reshape(note.get("shape", len(value)))
    if "fraction" in note:
        numerator, _, denominator = note["fraction"].partition("/")
        exact = Fraction(int(numerator), int(denominator or 1))
        # If the two differ, the number that people see is the claim that gets checked.
        return exact if value in (exact, float(exact)) else value
    if "float" in note and value is None:
        return float(note["float"])
    if isinstance(value, dict):
        return {key: _decode(each, f"{place}/{key}", types) for key, each in value.items()}
    if isinstance(value, list):
        return [_decode(each, f"{place}/{at}", types) for at, each in enumerate(value)]
    return value
