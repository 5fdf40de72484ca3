"""The one reader behind uploads, forms, REST and the round folder, and the writers of tables.

Bytes become a `Grid` of cells, the grid a `Table` of named columns, and the table checked rows.
"""
