from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from evaluation import Technique
from evaluation.folder.writing import technique_record
from evaluation.tables.definitions import TECHNIQUES, read_techniques
from evaluation.tables.writing import rows_csv
from ptportal.pages.forms import TableForm
from ptportal.techniques.models import TechniqueFields

COLUMNS = ("technique", "name", "abbreviation", "group")


class TechniquesForm(TableForm):
    schema = TECHNIQUES
    table_help = _(
        "One technique on each line: its code, name, abbreviation and group. Techniques of one group get a "
        "consensus of their own. You can paste from a spreadsheet."
    )

    def techniques(self) -> tuple[Technique, ...]:
        return read_techniques(self.read_table())


class TechniqueListForm(TechniquesForm):
    name = forms.CharField(label=_("Name of the list"), max_length=200)
    field_order = ["name"]


def techniques_initial(techniques: Iterable[TechniqueFields]) -> dict[str, Any]:
    records = [technique_record(item.definition()) for item in techniques]
    return {"table": "".join(rows_csv(COLUMNS, (record.values() for record in records)))}
