import numpy as np
import pytest
import yaml

from hindsea.models import InputError

DOFS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
COLUMNS = ", ".join(["RAOPeriodOrFrequency", *(f"RAO{d.capitalize()}{p}" for d in DOFS for p in ("Amp", "Phase"))])
LIKE_HINDSEA = {
    "RAOResponseUnits": "radians",
    "RAOWaveUnit": "amplitude",
    "WavesReferredToBy": "frequency (rad/s)",
    "RAOPhaseConvention": "leads",
    "RAOPhaseUnitsConvention": "degrees",
    "RAOPhaseRelativeToConvention": "crest",
    "SurgePositive": "forward",
    "SwayPositive": "port",
    "HeavePositive": "up",
    "RollPositiveStarboard": "down",
    "PitchPositiveBow": "down",
    "YawPositiveBow": "port",
    "Symmetry": "None",
}


def model(ship, keys=(), headings=(45, 180), wave=float, change=lambda z, k: z, phase=np.degrees, **place):
    def row(heading, omega):
        values = change(ship.at(heading, omega, **place), omega**2 / 9.80665)
        return [wave(omega), *np.column_stack([np.abs(values), phase(np.angle(values))]).ravel().tolist()]

    raos = [{"RAODirection": h, COLUMNS: [row(h, omega) for omega in ship.omegas]} for h in headings]
    origins = {"RAOOrigin": [0, 0, 0], "PhaseOrigin": [None] * 3}
    draught = {"Name": "Loaded", "Mass": 5000, "CentreOfMass": [0, 0, 0], "DisplacementRAOs": {**origins, "RAOs": raos}}
    vessel_type = {"Name": "Barge", **LIKE_HINDSEA, **dict(keys), "Draughts": [draught]}
    return {"General": {"UnitsSystem": "SI"}, "VesselTypes": [vessel_type]}


def saved(document):
    return "\ufeff%YAML 1.1\n# Program: OrcaFlex 11.4c\n---\n" + yaml.dump(document, Dumper=yaml.CSafeDumper) + "...\n"


def draught_of(document):
    return document["VesselTypes"][0]["Draughts"][0]


def rotations(factor):
    return lambda z, k: z * np.repeat([1, factor(k)], 3)


def negated(dof):
    return {"change": lambda z, k: np.where(np.array(DOFS) == dof, -z, z)}


@pytest.mark.parametrize(
    ("keys", "writing"),
    [
        ({}, {}),
        ({"RAOResponseUnits": "degrees"}, {"change": rotations(lambda k: 180 / np.pi)}),
        ({"RAOWaveUnit": "max slope"}, {"change": rotations(lambda k: 1 / k)}),
        ({"RAOWaveUnit": "steepness"}, {"change": rotations(lambda k: (2 * np.pi / k) / 2)}),
        ({"WavesReferredToBy": "period (s)"}, {"wave": lambda omega: 2 * np.pi / omega}),
        ({"WavesReferredToBy": "frequency (Hz)"}, {"wave": lambda omega: omega / 2 / np.pi}),
        ({"RAOPhaseConvention": "lags"}, {"phase": lambda lead: -np.degrees(lead)}),
        ({"RAOPhaseUnitsConvention": "radians"}, {"phase": lambda lead: lead}),
        ({"RAOPhaseRelativeToConvention": "trough"}, {"phase": lambda lead: np.degrees(lead) + 180}),
        # A crest comes a quarter of a period after the up-crossing, so it lags that by 90 degrees.
        (
            {"RAOPhaseRelativeToConvention": "zero up-crossing", "RAOPhaseConvention": "lags"},
            {"phase": lambda lead: 90 - np.degrees(lead)},
        ),
        ({"RAOPhaseRelativeToConvention": "zero down-crossing"}, {"phase": lambda lead: np.degrees(lead) + 90}),
        ({"SurgePositive": "aft"}, negated("surge")),
        ({"SwayPositive": "starboard"}, negated("sway")),
        ({"HeavePositive": "down"}, negated("heave")),
        ({"RollPositiveStarboard": "up"}, negated("roll")),
        ({"PitchPositiveBow": "up"}, negated("pitch")),
        ({"YawPositiveBow": "starboard"}, negated("yaw")),
    ],
)
def test_each_declared_convention_is_honoured(ship, read, keys, writing):
    table = read(saved(model(ship, keys, **writing)))
    ship.check(table, (45, 180))
    assert table.attrs["warnings"] == ()


@pytest.mark.parametrize(
    ("symmetry", "headings"),
    [("xz plane", (30, 330)), ("yz plane", (30, 150)), ("xz and yz planes", (30, 150, 210, 330))],
)
def test_symmetry_supplies_the_other_headings(ship, read, symmetry, headings):
    ship.check(read(saved(model(ship, {"Symmetry": symmetry}, headings=(30,)))), headings)


def test_a_round_body_rolls_in_beam_seas_as_it_pitches_in_following_seas(ship, read):
    rao = read(saved(model(ship, {"Symmetry": "circular"}, headings=(0,))))["rao"].sel(speed_kn=0, omega_rad_s=0.5)
    surge, _, heave, _, pitch, _ = ship.at(0, 0.5)
    np.testing.assert_allclose(rao.sel(heading_deg=90), [0, surge, heave, -pitch, 0, 0], atol=1e-12)


def test_origins_in_feet_are_moved_to_the_centre_of_mass(ship, read):
    foot = 0.3048
    document = model(ship, change=rotations(lambda k: foot), point=(-50 * foot, 0, -10 * foot), wave_at=(20 * foot, 0))
    document["General"]["UnitsSystem"] = "US"
    draught_of(document)["CentreOfMass"] = [50, 0, 10]
    draught_of(document)["DisplacementRAOs"]["PhaseOrigin"] = [70, 0, None]
    table = read(saved(document))
    ship.check(table, (45, 180))
    assert table.attrs["displacement_t"] == pytest.approx(2267.96, abs=0.01)
    assert "moved by 15.5 m" in table.attrs["warnings"][0]


def test_limit_rows_are_dropped_and_bare_exponents_are_numbers(ship, read):
    document = model(ship)
    draught_of(document)["DisplacementRAOs"]["RAOs"][0][COLUMNS] += [[0] * 13, ["Infinity"] + [0] * 12]
    table = read(saved(document).replace("Mass: 5000", "Mass: 5e3"))
    ship.check(table, (45, 180))
    assert table.attrs["displacement_t"] == 5000


def test_a_convention_left_out_is_named_and_so_are_uneven_periods(ship, read):
    document = model(ship)
    del document["VesselTypes"][0]["HeavePositive"]
    del draught_of(document)["DisplacementRAOs"]["RAOs"][0][COLUMNS][1]
    table = read(saved(document))
    assert "assumed: HeavePositive: up" in table.attrs["warnings"][0]
    assert "interpolated" in table.attrs["warnings"][1]
    np.testing.assert_allclose(table["rao"][0, 0, 1], (5 * ship.at(45, 0.1) + 4 * ship.at(45, 1.0)) / 9)


def test_one_of_several_draughts_must_be_named(ship, read):
    document = model(ship)
    document["VesselTypes"][0]["Draughts"].append(draught_of(model(ship, headings=(90,))) | {"Name": "Light"})
    with pytest.raises(InputError, match='"Barge/Loaded", "Barge/Light"'):
        read(saved(document))
    ship.check(read(body="Light"), (90,))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("DisplacementRAOs", "LoadRAOs", "only load RAOs"),
        ("leads", "ahead", 'RAOPhaseConvention is "ahead"'),
        ("RAOYawPhase", "RAOYawPhase, Extra", "row 1 does not have 14 values"),
        ("Mass: 5000", "Mass: [5000", r"line \d+: this is not valid YAML"),
    ],
)
def test_a_file_that_cannot_give_motions_is_refused(ship, read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(saved(model(ship)).replace(old, new))


def in_orcaflex_order(ship, symmetry, headings):
    """With no closing line, and the RAOs last."""
    document = model(ship, {"Symmetry": symmetry}, headings)
    dumped = yaml.dump(document, Dumper=yaml.CSafeDumper, sort_keys=False, default_flow_style=None, width=999)
    return "# Program: OrcaFlex 11.4c\n---\n" + dumped


@pytest.mark.parametrize(
    ("symmetry", "given", "headings"),
    [
        ("xz plane", (0, 90, 180), (0, 90, 180, 270)),
        ("xz and yz planes", (0, 90), (0, 90, 180, 270)),
        ("None", (180, 90, 0), (0, 90, 180)),
        ("None", (0, 120, 240), (0, 120, 240)),
    ],
)
def test_a_whole_file_needs_no_closing_line(ship, read, symmetry, given, headings):
    ship.check(read(in_orcaflex_order(ship, symmetry, given).rstrip()), headings)


def test_what_follows_the_raos_shows_that_they_are_whole(ship, read):
    ship.check(read(saved(model(ship)).removesuffix("...\n")), (45, 180))
    ship.check(read(in_orcaflex_order(ship, "None", (45,)) + "Vessels:\n- Name: A"), (45,))


def test_a_file_that_is_cut_at_or_in_any_line_of_its_raos_is_refused(ship, read):
    text = in_orcaflex_order(ship, "xz plane", (0, 60, 120, 180))
    ends = [at for at, letter in enumerate(text[:-1]) if letter == "\n" and at > text.index("  RAOs:")]
    for end in [text.index("VesselTypes"), *(at + 1 for at in ends), *(at - 1 for at in ends)]:
        with pytest.raises(InputError, match="cut short"):
            read(text[:end])


@pytest.mark.parametrize("begun", ["  - Name: Light\n", "    LoadRAOs:\n", "    Mass: 50"])
def test_a_file_that_is_cut_in_what_follows_the_raos_is_refused(ship, read, begun):
    with pytest.raises(InputError, match="cut short"):
        read(in_orcaflex_order(ship, "xz plane", (0, 90, 180)) + begun)


def test_a_full_model_that_stops_among_its_vessel_types_is_refused(ship, read):
    text = in_orcaflex_order(ship, "xz plane", (0, 90, 180))
    text = text.replace("VesselTypes:", "Environment:\n  WaveTrains:\n  - Name: Wave1\nVesselTypes:")
    ship.check(read(text + "Vessels:\n- Name: A\n"), (0, 90, 180, 270))
    with pytest.raises(InputError, match="cut short"):
        read(text)
