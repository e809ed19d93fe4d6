"""Unpack the collections that callers pass, with a clear error for anything else."""

from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import Any

from exactflow.model.errors import InputError


def rows(items: Iterable[Any], what: str, *fields: str) -> Iterator[tuple[Any, ...]]:
    """Each item as a tuple of the named fields."""
    for position, item in enumerate(collection(items, f"the {what}s")):
        # Text would unpack into its characters.
        row = tuple(item) if isinstance(item, Iterable) and not isinstance(item, str) else ()
        if len(row) != len(fields):
            raise InputError(f"{what} {position} is not ({', '.join(fields)})")
        yield row


def columns(items: Iterable[Any], what: str, *fields: str) -> list[list[Any]]:
    """The same rows, as one list for each field."""
    listed = list(collection(items, f"the {what}s"))
    if not (set(map(type, listed)) <= {tuple, list} and set(map(len, listed)) <= {len(fields)}):
        listed = list(rows(listed, what, *fields))
    return [list(map(itemgetter(place), listed)) for place in range(len(fields))]


def collection(items: Any, name: str) -> Iterable[Any]:
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise InputError(f"{name} must be a list or other collection, not {type(items).__name__}")
    return items
