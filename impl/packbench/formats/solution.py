"""Any result as one JSON object: its fields by name, and under `types` what JSON cannot say."""

import json
import math
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields
from decimal import Decimal
from fractions import Fraction
from typing import IO, Any, cast, get_args

import numpy as np

import packbench
from packbench._errors import InputError
from packbench._problems import PROBLEMS
from packbench._result import Proof, Result, Status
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
_DTYPES = (
    "bool",
    "object",
    "float32",
    "float64",
    *(f"{u}int{b}" for u in ("", "u") for b in (8, 16, 32, 64)),
)
_BATCH = 2**16
_NUMERIC_OPTIONS = ("capacity", "window", "step", "missing", "problem", "core")


@dataclass
class Stored:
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
        dump(result, stream, None if instance is None else instance_digest(instance))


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


def dump(
    result: Result,
    stream: IO[str],
    digest: str | None = None,
    options: Mapping[str, Any] | None = None,
    extras: Mapping[str, Any] | None = None,
) -> None:
    """`extras` are for people and other programs, and are not read back."""
    types: dict[str, Any] = {}
    given = {each.name: getattr(result, each.name) for each in fields(result)}
    given = {name: each for name, each in given.items() if each is not None or name not in _LATER}
    proof = given.pop("proof", None)
    sparse = isinstance(given.get("x"), SparseShares)
    extended = sparse or given.keys() & _LATER or (digest or "").startswith(OF_WINDOWS)
    if sparse:
        x = given["x"]
        given |= {"x": x.shares, "x_rows": x.rows, "x_length": x.length}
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
        "instance": {"digest": digest, "options": dict(options or {})},
        "types": types,
    }
    for position, (name, value) in enumerate((document | values | dict(extras or {})).items()):
        stream.write(f"{',' if position else '{'}\n {json.dumps(name)}: ")
        if isinstance(value, np.ndarray):
            stream.write("[")
            for at in range(0, len(value), _BATCH):
                stream.write(", " * (at > 0) + _json(value[at : at + _BATCH])[1:-1])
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
        dtype = value.dtype.name if value.dtype.name in _DTYPES else "object"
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
    known = [VERSION]
    known += [EXTENDED] * (document.get("problem") in ("intervals", "schedule", "lp", "trees"))
    known += [WITH_PROOF] * (document.get("problem") in ("mincut", "strength", "schedule"))
    if document.get("version") not in known:
        raise source.error(
            f"this is version {document.get('version')} of the solution format, and for this "
            f"problem this release reads version {' or '.join(map(str, known))}; upgrade packbench"
        )
    if str(document.get("problem")) not in PROBLEMS:
        raise source.error(f"unknown problem {document.get('problem')!r}")
    instance = document.get("instance", {})
    if not isinstance(instance, dict) or not isinstance(instance.get("options", {}), dict):
        raise source.error("the field 'instance' is damaged")
    for name, value in instance.get("options", {}).items():
        if value is not None and not _is_option(name, value):
            raise source.error(f"the stored option {name!r} is damaged")
    return Stored(_result(source, document), instance.get("digest"), instance.get("options", {}))


def _is_option(name: str, value: Any) -> bool:
    """Whether a flag could have given it. A reader may then rely on its type."""
    if name == "columns":
        return isinstance(value, dict) and all(type(each) in (str, int) for each in value.values())
    if type(value) in (int, float):
        return name in _NUMERIC_OPTIONS and abs(value) < 1e300
    if name in (*SWITCHES, "largest_component"):
        return isinstance(value, bool)
    numbers_only = ("missing", "problem", "core")
    return isinstance(value, str) and "\0" not in value and name not in numbers_only


def _result(source: Source, document: dict[str, Any]) -> Result:
    kind = getattr(packbench, PROBLEMS[document["problem"]].result)
    values: dict[str, Any] = {}
    for each in fields(kind):
        if each.name == "proof":
            values["proof"] = _proof(source, document)
        elif each.name in document:
            values[each.name] = _field(source, document, each.name, str(each.type))
        elif each.default is MISSING and each.default_factory is MISSING:
            raise source.error(f"the field {each.name!r} is missing")
    result = kind(**values)
    if document["version"] >= EXTENDED:
        if "starts" in document and hasattr(kind, "starts"):
            result.starts = _field(source, document, "starts", "ndarray")
        if "x_rows" in document and document["problem"] == "intervals":
            if type(length := document.get("x_length")) is not int or not 0 <= length < 2**63:
                raise source.error("the field 'x_length' is damaged: it must be a count")
            result.x = SparseShares(length, _field(source, document, "x_rows", "ndarray"), result.x)
    return cast(Result, result)


def _proof(source: Source, document: dict[str, Any]) -> Proof | None:
    if document["version"] < WITH_PROOF:
        return None
    try:
        return decode_proof(document.get("proof"))
    except ValueError as error:
        raise source.error(f"the proof is refused: {error}") from None


def _field(source: Source, document: dict[str, Any], name: str, annotation: str) -> Any:
    try:
        value = _decode(document[name], name, document.get("types", {}))
        _check_field(name, annotation, value)
    except (ValueError, TypeError, ArithmeticError, AttributeError, RecursionError) as error:
        raise source.error(f"the field {name!r} is damaged: {error}") from None
    return value


def _check_field(name: str, annotation: str, value: Any) -> None:
    """Verifiers may then rely on each field's type."""
    if name == "status" and value not in get_args(Status):
        raise ValueError(f"{value!r} is not a status")
    if value is None and ("None" in annotation or annotation == "typing.Any"):
        return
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


def _decode(value: Any, place: str, types: dict[str, Any]) -> Any:
    note = types.get(place, {})
    if "array" in note:
        return _array(value, note)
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


def _array(value: Any, note: dict[str, Any]) -> Any:
    if note["array"] not in _DTYPES or not isinstance(value, list):
        raise ValueError("it must be a list, of a known type")
    array = np.fromiter(value, note["array"], len(value))
    if array.dtype.kind in "biu" and array.tolist() != value:
        raise ValueError(f"its entries must be of type {array.dtype}")
    return array.reshape(note.get("shape", len(value)))
