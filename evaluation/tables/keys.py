"""The columns that say which sample and measurand a row is about."""

from collections.abc import Sequence

from evaluation.errors import quoted
from evaluation.rounds import Measurand
from evaluation.tables.names import Names, match_measurands, measurand_names
from evaluation.tables.table import Table


def find_measurands(table: Table, measurands: Sequence[Measurand]) -> list[Measurand | None]:
    """Each row's measurand, or None where that is a problem."""
    by_key = {measurand.key: measurand for measurand in measurands}
    samples = _match_samples(table, list(dict.fromkeys(measurand.sample for measurand in measurands)))
    names = match_measurands(table, measurand_names(dict.fromkeys(measurand.name for measurand in measurands)))
    found = [by_key.get((sample, name)) for sample, name in zip(samples, names, strict=True)]  # type: ignore[arg-type]
    for index in [index for index, measurand in enumerate(found) if measurand is None]:
        if samples[index] is not None and names[index]:
            table.reject(index, "measurand", f"{quoted(names[index])} is not measured in sample {samples[index]}.")
    return found


def _match_samples(table: Table, known: list[str]) -> Sequence[str | None]:
    # Whatever a laboratory calls a round's one unnamed sample, it can mean no other.
    if known == [""] and len({cell.casefold() for cell in set(table["sample"])} - {""}) <= 1:
        return [""] * len(table)
    names = Names("sample", [sample for sample in known if sample])

    def match(typed: str) -> str | None:
        if not typed and (len(known) == 1 or "" in known):
            return "" if "" in known else known[0]
        return names.find(typed)

    return table.parse("sample", match, None)
