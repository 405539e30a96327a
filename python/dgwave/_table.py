"""Results: named columns as NumPy arrays."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from ._display import as_html, as_plain_text
from ._errors import InputError
from ._labelled import labelled_arrays
from ._native import NativeTable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ._compute import Computation


@dataclass(eq=False, repr=False)
class Table(Mapping[str, NDArray[Any]]):
    """Maps each column's name to an array: `table["m_diss"]`, `numpy.savez(file, **table)`.

    `parts` are further tables of the same result, such as "inputs" or a run's "summary".
    """

    columns: dict[str, NDArray[Any]]
    parts: dict[str, "Table"] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    _computation: "Computation | None" = field(default=None, init=False)

    @classmethod
    def _of(cls, native: NativeTable) -> "Table":
        parts = {name: cls._of(part) for name, part in native.parts().items()}
        return cls(native.columns(), parts, native.warnings())

    @property
    def rows(self) -> int:
        """The length of every column."""
        return len(next(iter(self.values()), ()))

    def row(self, index: int = 0) -> dict[str, Any]:
        """One row, as plain Python values."""
        return {name: column.item(index) for name, column in self.items()}

    def to_pandas(self) -> Any:
        """A pandas.DataFrame. Its `attrs` hold the settings in effect and the warnings."""
        frame = optional("pandas", "to_pandas").DataFrame(self.columns)
        frame.attrs.update(self._attributes())
        return frame

    def to_xarray(self, dims: Sequence[str] | None = None) -> Any:
        """An xarray.Dataset with a dimension for each grid or list, such as K, r and method.

        `dims` names the columns to use instead. Points that were not computed are NaN.
        Choose a method by sel({"method": name}), since sel has a keyword `method` of its own.
        """
        xarray = optional("xarray", "to_xarray")
        variables, coordinates = labelled_arrays(self, [dims] if isinstance(dims, str) else dims)
        attributes = {name: value for name, value in self._attributes().items() if name not in self}
        return xarray.Dataset(variables, coordinates, attributes)

    def plot(self, **options: Any) -> "Figure":
        """The figure that the command's --plot draws, as a matplotlib figure.

        A figure takes only the keywords that its command has.
        """
        optional("matplotlib", "plot")
        from ._plot import draw

        if self._computation is None:
            raise InputError(
                "only a function's own result has a figure; a part, a list or a copy has none"
            )
        return draw(json.loads(self._computation.figure_data(options, "json")))

    def _settings(self) -> dict[str, Any]:
        """The inputs that every scheme has in common."""
        inputs = self.parts.get("inputs", Table({}))
        return {
            name: column.item(0)
            for name, column in inputs.items()
            if len(column) and (column == column[0]).all()
        }

    def _attributes(self) -> dict[str, Any]:
        """netCDF has no booleans, and no empty lists."""
        settings = {
            name: int(x) if isinstance(x, bool) else x for name, x in self._settings().items()
        }
        return settings | ({"warnings": "\n".join(self.warnings)} if self.warnings else {})

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self.columns:
            raise KeyError(f"no column {name!r}; there are {', '.join(self)}")
        return self.columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __len__(self) -> int:
        return len(self.columns)

    def __reduce__(self) -> tuple[Any, ...]:
        return Table, (self.columns, self.parts, self.warnings)

    def _caption(self) -> str:
        settings = self._settings()
        scheme = [
            f"{name} {settings[name]}" if name == "degree" else str(settings[name])
            for name in ("method", "space", "degree")
            if name in settings and name not in self and settings[name] != "dg"
        ]
        rows = f"{self.rows} row{'' if self.rows == 1 else 's'}"
        parts = f"parts: {', '.join(self.parts)}" if self.parts else ""
        return "; ".join(filter(None, [rows, ", ".join(scheme), parts]))

    def __repr__(self) -> str:
        return as_plain_text(self.columns, self._caption())

    def _repr_html_(self) -> str:
        return as_html(self.columns, self._caption(), self.warnings)


def optional(package: str, needed_by: str) -> ModuleType:
    try:
        return import_module(package)
    except ImportError as cause:
        raise ImportError(f"{needed_by}() needs {package}: pip install {package}") from cause
