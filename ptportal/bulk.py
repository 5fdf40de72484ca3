"""Insert many rows at once, without making a model instance of each."""

import csv
import io
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from django.db import connection, models

_ROWS_AT_A_TIME = 20_000


def insert_columns(model: type[models.Model], columns: Mapping[str, Sequence[Any]]) -> None:
    """`columns` holds plain values by column name: text, numbers, and None in a field that takes it."""
    quote = connection.ops.quote_name
    table, names = quote(model._meta.db_table), ", ".join(map(quote, columns))
    nullable = [quote(str(field.column)) for field in model._meta.fields if field.null and field.column in columns]
    rows = zip(*columns.values(), strict=True)
    with connection.cursor() as cursor:
        if connection.vendor != "postgresql":
            cursor.executemany(f"INSERT INTO {table} ({names}) VALUES ({', '.join(['%s'] * len(columns))})", list(rows))
            return
        empty_is_null = f", FORCE_NULL ({', '.join(nullable)})" if nullable else ""
        while batch := list(islice(rows, _ROWS_AT_A_TIME)):
            text = io.StringIO()
            csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(batch)
            text.seek(0)
            with connection.wrap_database_errors:
                cursor.copy_expert(f"COPY {table} ({names}) FROM STDIN (FORMAT csv{empty_is_null})", text)
