"""One row's value and uncertainty, brought exactly into the measurand's unit."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Context, Decimal

from evaluation.errors import CellError, quoted
from evaluation.observations import ABOVE_RANGE, DEFAULT_COVERAGE, NOT_DETECTED
from evaluation.rounding import WIDE, plain
from evaluation.tables.numbers import Notation, in_range
from evaluation.tables.quantities import Uncertainty, Value, is_relative, read_coverage, read_uncertainty, read_value
from evaluation.tables.table import Table
from evaluation.units import conversion_power, parse_unit

_QUOTIENT = Context(prec=15)
_ROUNDING_SLACK = Decimal("0.25")


@dataclass
class Measurement:
    """Clean text in the measurand's unit. `value` is empty if the row reports nothing."""

    value: str = ""
    uncertainty: str = ""
    expanded_uncertainty: str = ""
    coverage_factor: str = ""


class RowReader:
    """Reads the figures of one row, reporting each cell's problem to the table."""

    def __init__(self, table: Table, index: int, notation: Notation, target_unit: str) -> None:
        self.table, self.index, self.notation, self.target = table, index, notation, target_unit
        self.value: Value | None = None
        self.unit = target_unit

    def read(self) -> Measurement:
        found = Measurement()
        with self._reporting("value"):
            self.value = read_value(self._cell("value"), self.notation, self.target)
        with self._reporting("unit" if self._cell("unit") else "value"):
            self.unit = self._value_unit()
            if self.value:
                number = self.value.number
                converted = "" if number is None else plain(self._convert(number, self.unit))
                found.value = self.value.bound + converted
        self._read_uncertainties(found)
        if found.value in (NOT_DETECTED, ABOVE_RANGE):
            # With no number, there is nothing for an uncertainty to be the uncertainty of.
            return Measurement(found.value)
        if self.value and not self.value.bound and self.value.number is None:
            if self._cell("value"):
                self.table.warn(self.index, "value", f"{quoted(self._cell('value'))} is taken as not measured.")
            if found.uncertainty:
                self.table.reject(self.index, "value", "There is an uncertainty but no value.")
        return found

    def _cell(self, column: str) -> str:
        return self.table.cell(self.index, column)

    def _header_unit(self, column: str) -> str:
        header = self.table.header(self.index, column)
        return header.unit if header else ""

    @contextmanager
    def _reporting(self, column: str) -> Iterator[None]:
        try:
            yield
        except CellError as error:
            self.table.reject(self.index, column, error)

    def _value_unit(self) -> str:
        in_cell = self.value.unit if self.value else ""
        stated = [unit for unit in (in_cell, self._cell("unit"), self._header_unit("value")) if unit]
        if len({conversion_power(unit, self.target) for unit in stated}) > 1:
            raise CellError(f"The row gives two different units: {' and '.join(map(quoted, dict.fromkeys(stated)))}.")
        return stated[0] if stated else self.target

    def _convert(self, number: Decimal, unit: str) -> Decimal:
        return in_range(number.scaleb(conversion_power(unit, self.target), WIDE), str(number))

    def _read_uncertainties(self, found: Measurement) -> None:
        factor = standard = expanded = None
        with self._reporting("coverage_factor"):
            factor = read_coverage(self._cell("coverage_factor"))
        cells = {column: self._cell(column) for column in ("uncertainty", "expanded_uncertainty")}
        cells["value"] = self.value.uncertainty if self.value else ""
        for column, cell in cells.items():
            with self._reporting(column):
                typed = read_uncertainty(cell, self.notation, self.target)
                if typed is None:
                    continue
                number, own_factor = self._absolute(typed, column), self._own_factor(typed, column)
                if own_factor and factor and own_factor != factor:
                    raise CellError(f"The row gives two coverage factors: {own_factor} and {factor}.")
                factor = own_factor or factor
                is_expanded = column == "expanded_uncertainty" or (own_factor or 1) != 1
                is_expanded |= column == "value" and (factor or 1) != 1
                if (expanded if is_expanded else standard) not in (None, number):
                    raise CellError("The row gives two different uncertainties.")
                standard, expanded = (standard, number) if is_expanded else (number, expanded)
        with self._reporting("expanded_uncertainty"):
            self._reconcile(found, standard, expanded, factor)

    def _own_factor(self, typed: Uncertainty, column: str) -> Decimal | None:
        header = self.table.header(self.index, column)
        return typed.coverage or read_coverage(header.coverage if header else "")

    def _absolute(self, typed: Uncertainty, column: str) -> Decimal:
        unit = typed.unit or ("" if column == "value" else self._header_unit(column))
        if not self._is_share_of_value(unit, typed, column):
            return self._convert(typed.number, unit or self.unit)
        if self.value is None or self.value.number is None:
            return Decimal(0)
        share = WIDE.multiply(abs(self.value.number), typed.number).scaleb(-2, WIDE)
        return self._convert(share.normalize(_QUOTIENT), self.unit)

    def _is_share_of_value(self, unit: str, typed: Uncertainty, column: str) -> bool:
        """Per cent may be the value's own unit, or a share of the value."""
        if unit != "%" or parse_unit(self.unit) != parse_unit("%"):
            return unit == "%" or is_relative(unit)
        value_has_sign = bool(self.value and self.value.unit)
        if typed.unit and not value_has_sign:
            return True
        # A sign that both carry in one cell, or in both headers, is the unit.
        if column == "value" or (not typed.unit and self._header_unit("value")):
            return False
        raise CellError(
            f"The value is in %, so an uncertainty of {typed.number} % could be absolute or a share of the value. "
            'Leave out the % sign if it is absolute, or write "% rel".'
        )

    def _reconcile(
        self, found: Measurement, standard: Decimal | None, expanded: Decimal | None, factor: Decimal | None
    ) -> None:
        if standard is None and expanded is not None:
            if factor is None:
                factor = Decimal(DEFAULT_COVERAGE)
                self.table.warn(self.index, "expanded_uncertainty", "No coverage factor is given; k = 2 is used.")
            standard = _QUOTIENT.divide(expanded, factor)
        elif standard is not None and expanded is None and factor not in (None, 1):
            expanded = WIDE.multiply(standard, factor or 1)
            self.table.warn(self.index, "uncertainty", "This is read as a standard uncertainty, not divided by k.")
        elif standard is not None and expanded is not None:
            implied = WIDE.multiply(standard, factor or 1)
            if implied - expanded > _ROUNDING_SLACK * implied or (factor and expanded > implied * Decimal("1.5")):
                raise CellError("The standard and the expanded uncertainty do not fit together: U = k × u.")
        if standard is not None:
            found.uncertainty = plain(standard)
        if expanded is not None:
            found.expanded_uncertainty, found.coverage_factor = plain(expanded), plain(factor) if factor else ""
