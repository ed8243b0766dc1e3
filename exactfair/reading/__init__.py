"""The one path by which every command reads an instance or an allocation."""

import os

from ..errors import InputError
from ..examples import PREFIX, example_text
from ..files import PathLike
from ..model.instance import Instance
from ..text import show
from . import preflib
from .allocation import Submission, read_pairs, read_submission
from .draft import Draft
from .fairpyx_instance import fairpyx_fields, is_fairpyx
from .json_text import parse_json
from .mapping import read_mapping
from .options import Options, read_range, read_scores
from .scalars import read_count, read_value
from .source import decode, naming, read_bytes
from .tables.cell_numbers import MARKS
from .tables.frame import frame_rows, is_frame
from .tables.grid import Grid, make_grid, split_text
from .tables.matrix import is_matrix, read_matrix
from .tables.wide import read_table


def read_instance(
    source: object,
    *,
    capacity: int | None = None,
    copies: int | str | tuple[int, int] | None = None,
    load: int | str | tuple[int, int] | None = None,
    missing: object = None,
    scores: object = None,
    items_in_rows: bool = False,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Instance:
    """Read and validate an instance. docs/input.md describes each format.

    Args:
        source: a path to JSON, CSV, TSV, xlsx, PrefLib or a plain matrix; "-" for standard input;
            "example:NAME"; or a dict, a list of rows, a NumPy array, a pandas frame or a
            ``fairpyx.Instance``.
        capacity: give every category this capacity, and make one category if there is none.
        copies: how many agents hold each item: exactly, or a range such as "0..1" or (0, 1).
        load: likewise, how many items each agent holds.
        missing: the value of an empty cell or of an item left out, or "conflict" to forbid it.
        scores: the value of each of PrefLib's levels or ranks, best first; or of each word in a
            table, as a mapping. A score may be "conflict".
        items_in_rows: the table has a row per item.
        decimal: "point" or "comma", where a table's numbers leave it open.
        encoding: the text encoding, if it is neither Unicode nor Windows-1252.
        sheet: the name of the workbook's sheet.

    Raises:
        InputError: with the place and the cause.

    Examples:
        >>> read_instance([[0.1, "1/3"]]).values
        ((Fraction(1, 10), Fraction(1, 3)),)
    """
    if decimal not in (None, *MARKS):
        raise InputError(f"--decimal: expected point or comma, found {show(decimal)}")
    by_level, by_word = read_scores(scores)
    options = Options(
        capacity=None if capacity is None else read_count(capacity, "--capacity"),
        copies=read_range(copies, "--copies"),
        load=read_range(load, "--load"),
        missing=None if missing is None else read_value(missing, "--missing"),
        scores=by_level,
        words=by_word,
        items_in_rows=items_in_rows,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    if isinstance(source, Instance):
        options.allow("an instance that is already read")
        if capacity is None and copies is None and load is None:
            return source
        source = source.to_dict()
    elif isinstance(source, str) and source.startswith(PREFIX):
        source = parse_json(example_text(source.removeprefix(PREFIX)))
    if not isinstance(source, str | os.PathLike):
        return _from_python(source, options).finish(options)
    with naming(source):
        return _from_file(source, options).finish(options)


def _from_python(data: object, options: Options) -> Draft:
    if is_frame(data):
        options.allow("a frame", "items_in_rows", "words")
        return read_table(make_grid(enumerate(frame_rows(data), 1)), options)
    options.allow("JSON or Python data")
    if is_fairpyx(data):
        if options.missing not in (None, 0):
            raise InputError("--missing does not apply to a fairpyx instance, where it is 0")
        data = fairpyx_fields(data, options.notes)
    return read_mapping(data, options)


def _from_file(path: PathLike, options: Options) -> Draft:
    content, suffix = _content(path, options), _suffix(path)
    if not isinstance(content, str):
        options.allow("a workbook", "words", "items_in_rows", "sheet")
        return read_table(content, options)
    if _is_json(content, suffix):
        return _from_python(parse_json(content), options)
    if suffix in preflib.KINDS or preflib.is_preflib(content):
        options.allow("a PrefLib file", "scores", "words")
        return preflib.read_preflib(content, suffix, options)
    if is_matrix(content):
        options.allow("a plain matrix")
        return read_matrix(content, options)
    options.allow("a table", "items_in_rows", "words")
    grid, delimiter = split_text(content)
    return read_table(grid, options, delimiter)


def _suffix(path: PathLike) -> str:
    return os.path.splitext(path)[1].lower().removeprefix(".")


def _content(path: PathLike, options: Options) -> str | Grid:
    """A workbook's cells, or any other file's text."""
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an old or encrypted Excel file; save it as plain xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        from .tables.workbook import read_workbook

        return read_workbook(data, options.sheet)
    return decode(data, options.encoding, options.notes)


def _is_json(text: str, suffix: str) -> bool:
    return suffix == "json" or (suffix not in ("csv", "tsv") and text.lstrip()[:1] in ("{", "["))


def example(name: str) -> Instance:
    """A packaged instance, such as "teaching", "figure-1" or "proposition-14-5"."""
    return read_instance(PREFIX + name)


def read_allocation(source: object, instance: Instance, encoding: str | None = None) -> Submission:
    """From JSON, from a table of agents and items, or from Python data."""
    if isinstance(source, Submission):
        return source
    if is_frame(source):
        rows = frame_rows(source)
        return read_pairs(make_grid(enumerate(rows, 1)), instance)
    if not isinstance(source, str | os.PathLike):
        return read_submission(source, instance)
    with naming(source):
        content = _content(source, Options(encoding=encoding))
        if not isinstance(content, str):
            return read_pairs(content, instance)
        if _is_json(content, _suffix(source)):
            return read_submission(parse_json(content), instance)
        return read_pairs(split_text(content)[0], instance)
