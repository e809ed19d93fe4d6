"""What every solution can do with its table: give it as a DataFrame, and show it in a notebook."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Self

from exactflow.model.amounts import Amounts
from exactflow.model.errors import InputError
from exactflow.model.network import public_number
from exactflow.model.solution import Answer
from exactflow.reductions.reduction import Reduction
from exactflow.solving.table import Table


class Display(NamedTuple):
    """What a solution was read from. A cut that has no flow has no `answer`."""

    table: Callable[[], Table]
    reduction: Reduction
    answer: Answer | None


class Displayed:
    _display: Display | None = None

    def _showing(
        self, reduction: Reduction, answer: Answer | None, table: Callable[[], Table]
    ) -> Self:
        # It is no field, so that solutions compare and print by their content alone.
        object.__setattr__(self, "_display", Display(table, reduction, answer))
        return self

    def to_dataframe(self) -> Any:
        """The solution's table as a pandas DataFrame, in the user's labels.

        A column of numbers has the dtype int64 where that holds it, and otherwise holds `Fraction`
        objects and `math.inf`. Raises `ModuleNotFoundError` if pandas is not installed.

        >>> from exactflow import Network, solve
        >>> solve(Network([("s", "a", "1/3"), ("a", "t", 2)], "s", "t")).to_dataframe()
          from to capacity flow  in_cut
        0    s  a      1/3  1/3    True
        1    a  t        2  1/3   False
        """
        if self._display is None:
            raise InputError("only a solution that a solver returned has a table")
        try:
            import pandas
        except ModuleNotFoundError as error:
            raise ModuleNotFoundError("to_dataframe needs pandas: pip install pandas") from error
        table = self._display.table()
        return pandas.DataFrame({name: pandas.Series(*_cells(table[name])) for name in table})

    def _repr_html_(self) -> str | None:
        from exactflow.report.notebook import notebook_html

        return self._display and notebook_html(repr(self)[1:-1], self._display)


def _cells(cells: Sequence[Any] | Amounts) -> tuple[Any, None, type | None]:
    """The data, index and dtype of a Series. pandas must not find one type for several."""
    if not isinstance(cells, Amounts):
        return list(cells), None, object if len(set(map(type, cells))) > 1 else None
    if cells.denominator == 1 and cells.scaled.dtype != object and not cells.infinite.any():
        return cells.scaled.copy(), None, None
    return list(map(public_number, cells.tolist())), None, object
