"""Charts, each defined once and drawn to SVG for pages and documents alike."""
