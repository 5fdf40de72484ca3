"""Spreadsheets as grids. Each format is read by what can see its per cent formats, error cells and formulas."""
