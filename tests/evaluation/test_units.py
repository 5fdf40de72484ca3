import pytest

from evaluation.errors import CellError
from evaluation.units import conversion_power, display_unit, mass_fraction_factor

POWERS_TO_MG_PER_KG = {
    0: ["ppm", "µg/g", "μg/g", "ug/g", "MG/KG", "µg/g".upper(), "mg / kg", "mg kg-1", "mg·kg⁻¹", "g/t"],
    -3: ["ppb", "ng/g", "μg/kg", "mcg/kg"],
    3: ["g/kg", "mg/g", "‰"],
    4: ["%", "wt%", "wt.%", "% (m/m)", "g/100 g"],
}


@pytest.mark.parametrize(("unit", "power"), [(u, p) for p, units in POWERS_TO_MG_PER_KG.items() for u in units])
def test_mass_fractions(unit, power):
    assert conversion_power(unit, "mg/kg") == power


@pytest.mark.parametrize(
    ("source", "target", "power"),
    [
        ("mg/l", "µg/L", 3),
        ("mg/dL", "mg/L", 1),
        ("g/m3", "mg/L", 0),
        ("ng/cm²", "mg/m2", -2),
        ("mBq/g", "Bq/kg", 0),
        ("MBq/kg", "Bq/kg", 6),
        ("ntu", "NTU", 0),
    ],
)
def test_other_dimensions(source, target, power):
    assert conversion_power(source, target) == power


@pytest.mark.parametrize(
    ("source", "target"), [("mg/l", "mg/kg"), ("ppm", "mg/L"), ("ppt", "ng/kg"), ("vol%", "%"), ("mPa", "MPa")]
)
def test_another_or_an_unknown_dimension_is_an_error(source, target):
    with pytest.raises(CellError, match="cannot be converted"):
        conversion_power(source, target)


def test_a_concentration_is_a_mass_fraction_only_with_a_density():
    assert mass_fraction_factor("%") == 0.01
    assert mass_fraction_factor("g/L") is None
    assert mass_fraction_factor("g/L", 2) == 0.0005
    assert mass_fraction_factor("Bq/kg", 2) is None


def test_display_unit():
    assert [display_unit(unit) for unit in ("ug/kg", "umol/L", "1", "units")] == ["µg/kg", "µmol/L", "", "units"]
