"""The one place that opens, decompresses and decodes a file."""

import codecs
import ctypes
import io
import mmap
import os
import re
import sys
import unicodedata
import zlib
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import IO, Any

import numpy as np

from packbench._errors import InputError
from packbench.formats.batches import side_by_side
from packbench.formats.options import Options
from packbench.formats.source import Source

File = str | os.PathLike[str] | IO[Any]

COMPRESSED_SUFFIXES = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_COMPRESSED = {rb"\x1f\x8b": "gzip", rb"BZh\d(1AY&SY|\x17rE8P)": "bz2", rb"\xfd7zXZ\x00": "lzma"}
_ENCODINGS = {  # by byte order mark, or by the zeros in plain letters
    rb"\xff\xfe\0\0|\0\0\xfe\xff": "utf-32",
    rb"\xff\xfe|\xfe\xff": "utf-16",
    rb"\xef\xbb\xbf": "utf-8",
    rb"([^\0]\0){2}": "utf-16-le",
    rb"(\0[^\0]){2}": "utf-16-be",
}
_BLOCK, _PART = 2**24, 2**22
_CACHED = 2**18  # bytes that stay in the processor's cache


def open_source(file: File, options: Options, encoding: Any = None, sheet: Any = None) -> Source:
    """Reads a path, an open file, or standard input for `-`."""
    if not isinstance(file, str | os.PathLike) and not hasattr(file, "read"):
        raise InputError(f"expected a path or an open file, not {type(file).__name__}")
    name = os.fspath(file) if isinstance(file, str | os.PathLike) else getattr(file, "name", None)
    if name == "-":
        name, file = "standard input", sys.stdin
    source = Source("the input" if name is None else str(name), options=options)
    source.suffix = content_suffix(re.sub(r"(?i)\.zip$", "", source.name))
    raw = _decompressed(source, _read(source, file))
    if raw.startswith(b"PK\x03\x04"):
        from packbench.formats.workbook import unpack_zip

        raw = unpack_zip(source, raw, sheet)
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise source.error("this is an .xls or encrypted workbook; save it as plain .xlsx or CSV")
    if sheet is not None and not source.is_workbook:
        raise source.error("--sheet applies only to workbooks")
    return replace(source, data=_tidy(source, raw, "utf-8" if source.is_workbook else encoding))


def content_suffix(path: Any) -> str:
    """The suffix that says what a file holds, behind that of any compression."""
    name = Path(os.fspath(path).lower() if isinstance(path, str | os.PathLike) else "")
    return (name.with_suffix("") if name.suffix in COMPRESSED_SUFFIXES else name).suffix


def _read(source: Source, file: File) -> bytes:
    if not isinstance(file, str | os.PathLike):
        return _read_stream(source, getattr(file, "buffer", file))
    try:
        with Path(file).open("rb") as stream:
            source.require_size(size := os.fstat(stream.fileno()).st_size)
            return _read_in_parts(stream, size) or _read_stream(source, stream)
    except OSError as error:
        raise source.error(f"cannot be read: {error.strerror}") from None


def _read_in_parts(stream: IO[bytes], size: int) -> bytes | None:
    """The cores share the filling of fresh memory. None unless the file has the stated size."""
    if not (size and stream.seekable() and hasattr(os, "preadv")):
        return None
    content = io.BytesIO(bytes(size))  # neither this nor `getvalue` touches the memory
    with content.getbuffer() as view:
        if size > _PART and hasattr(mmap, "MADV_HUGEPAGE"):  # a third of the time, on Linux
            page = np.frombuffer(view, np.uint8).ctypes.data & -mmap.PAGESIZE
            ctypes.CDLL(None).madvise(*map(ctypes.c_size_t, (page, size)), mmap.MADV_HUGEPAGE)
        fill, parts = partial(os.preadv, stream.fileno()), range(0, size, _PART)
        filled = sum(side_by_side(lambda at: fill([view[at : at + _PART]], at), parts))
    return content.getvalue() if filled == size and not os.pread(stream.fileno(), 1, size) else None


def _read_stream(source: Source, stream: IO[Any]) -> bytes:
    content = io.BytesIO()
    while block := stream.read(_BLOCK):
        content.write(block.encode(errors="replace") if isinstance(block, str) else block)
        source.require_size(content.tell())
    return content.getvalue()


def _decompressed(source: Source, raw: bytes) -> bytes:
    if not (modules := [name for magic, name in _COMPRESSED.items() if re.match(magic, raw)]):
        return raw
    library = import_module(modules[0])
    try:
        with library.open(io.BytesIO(raw)) as stream:
            start = stream.read(16 * _BLOCK)
            while stream.read(_BLOCK):  # counted before it is kept, so a refusal costs no memory
                source.require_size(stream.tell())
            source.require_size(len(start))
            return start if stream.tell() == len(start) else library.decompress(raw)
    except (OSError, EOFError, zlib.error, getattr(library, "LZMAError", OSError)) as error:
        raise source.error(f"the compressed data is damaged or cut short ({error})") from None


def _tidy(source: Source, raw: bytes, encoding: str | None) -> bytes:
    start = len(codecs.BOM_UTF8) * raw.startswith(codecs.BOM_UTF8)
    if encoding or np.frombuffer(raw, np.uint8)[start:].max(initial=0) > 127 or b"\0" in raw[:2]:
        text = _decode(source, raw, encoding).replace("\ufeff", "")
        # One spelling for each accent, so that a label is one vertex whichever system saved it.
        raw, start = unicodedata.normalize("NFC", text).encode(errors="replace"), 0
    data = (_with_line_feeds(raw, start) if b"\r" in raw else raw[start:]).removesuffix(b"\x1a")
    if (at := data.find(b"\0")) >= 0:
        cause = "a NUL byte: this is not text, or it needs --encoding"
        raise source.error(cause, data.count(b"\n", 0, at) + 1)
    if not data or data.isspace():
        raise source.error("the file is empty")
    return data if data.endswith(b"\n") else data + b"\n"


def _with_line_feeds(raw: bytes, start: int) -> bytes:
    """From `start` on. Dropping one byte is far quicker than a search for two."""
    tidy = io.BytesIO()
    for at in range(start, len(raw), _CACHED):
        text = np.frombuffer(raw, np.uint8)[at : at + _CACHED + 1]
        if raw.endswith(b"\r") or ((text[:-1] == ord("\r")) & (text[1:] != ord("\n"))).any():
            break
        tidy.write(raw[at : at + _CACHED].replace(b"\r", b""))
    else:
        return tidy.getvalue()
    doubled = raw.count(b"\r\r\n") == raw.count(b"\n")  # CRLF written in Windows text mode
    return raw[start:].replace(b"\r\r\n" if doubled else b"\r\n", b"\n").replace(b"\r", b"\n")


def _decode(source: Source, raw: bytes, encoding: str | None) -> str:
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", raw)
    marked = (name for mark, name in _ENCODINGS.items() if re.match(mark, raw))
    encoding = encoding or next(marked, declared[1].decode() if declared else None)
    try:
        return raw.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if not encoding and (guess := _legacy_encoding(raw)):
            source.notify(f"not UTF-8, so read as {guess}; --encoding changes that")
            return raw.decode(guess)
        before = raw[: error.start].decode(encoding or "utf-8", "replace")
        line = len(re.findall(r"\r\n?|\n", before)) + 1
        cause = f"byte {raw[error.start]:#x} is not valid {encoding or 'UTF-8'}"
        raise source.error(f"{cause}; mend it, or set --encoding", line) from None
    except (LookupError, UnicodeError):
        raise source.error(f"unknown text encoding {encoding!r}") from None


def _legacy_encoding(raw: bytes) -> str | None:
    """A code page, unless the text is mostly UTF-8: then one label could be read as two."""
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in raw[:_BLOCK].splitlines() if not line.isascii())[: 2**16]
    attempt = sample.decode(errors="replace")
    broken = attempt.count("\ufffd")
    if b"\0" in raw or 0 < broken <= sum(not each.isascii() for each in attempt) - broken:
        return None
    # Detectors misjudge short Western text, in which accents stand among plain letters.
    foreign = re.search(rb"[\x80-\xff]{3}", sample) or re.search(rb"[\x81\x8d\x8f\x90\x9d]", raw)
    detected = [match.encoding for match in from_bytes(sample)] if foreign else []
    for name in (each for each in [*detected, "cp1252"] if not each.startswith("utf")):
        if (text := (b"\n" + raw).decode(name, "replace"))[0] == "\n" and "\ufffd" not in text:
            return name
    return "latin-1"
