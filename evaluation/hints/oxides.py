"""The oxides that laboratories report in place of their elements."""

_OXYGEN = 15.999
# Element: its atomic mass, and the numbers of its atoms and of oxygen's in the usual oxide.
_USUAL = {
    "Na": (22.990, 2, 1),
    "Mg": (24.305, 1, 1),
    "Al": (26.982, 2, 3),
    "Si": (28.085, 1, 2),
    "P": (30.974, 2, 5),
    "S": (32.06, 1, 3),
    "K": (39.098, 2, 1),
    "Ca": (40.078, 1, 1),
    "Ti": (47.867, 1, 2),
    "Mn": (54.938, 1, 1),
    "Fe": (55.845, 2, 3),
}
_COUNTS = {1: "", 2: "2", 3: "3", 5: "5"}
OXIDES = {
    element: (f"{element}{_COUNTS[atoms]}O{_COUNTS[oxygen]}", 1 + oxygen * _OXYGEN / (atoms * mass))
    for element, (mass, atoms, oxygen) in _USUAL.items()
}
# What may have been reported for each measurand, and how many times larger that is.
MISTAKEN_FOR = OXIDES | {oxide: (element, 1 / factor) for element, (oxide, factor) in OXIDES.items()}
