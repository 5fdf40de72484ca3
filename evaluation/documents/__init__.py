"""Reports and certificates: blocks of plain data, which one Typst template sets as tagged PDF/A."""
