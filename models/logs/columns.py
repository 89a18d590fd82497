"""The numeric columns of a ship's report. Schema, comments, range checks and the blank log come from here."""

from dataclasses import dataclass
from math import inf


@dataclass(frozen=True)
class Column:
    name: str
    description: str
    low: float
    high: float
    """A value outside `low` to `high` cannot be true."""
    in_template: bool = False
    """Whether the blank deck log has the column."""
    usual: float = inf
    """A value above this is doubtful, by the WMO's Minimum Quality Control Standard (MQCS-7)."""


def _wave_system(prefix: str, label: str, *, usual_period_s: float, in_template: bool) -> tuple[Column, ...]:
    return (
        Column(f"{prefix}_height_m", f"Mean (significant) height of {label}.", 0, 24.5, in_template, usual=17.5),
        Column(f"{prefix}_height_max_m", f"Highest wave of {label} since the last report.", 0, 40, in_template),
        Column(f"{prefix}_period_s", f"Period of {label}.", 0, 29.5, in_template, usual=usual_period_s),
        Column(f"{prefix}_from_deg", f"Direction that {label} comes from, degrees true.", 0, 360, in_template),
    )


def _motion(name: str, unit: str, high: float, *, in_template: bool) -> tuple[Column, ...]:
    return (
        Column(f"{name}_{unit}", f"Mean single amplitude of {name}.", 0, high, in_template),
        Column(f"{name}_significant_{unit}", f"Significant single amplitude of {name}.", 0, high),
        Column(f"{name}_max_{unit}", f"Largest single amplitude of {name}.", 0, high, in_template),
        Column(f"{name}_period_s", f"Period of {name}.", 0, 120, in_template),
    )


def _acceleration(axis: str, direction: str) -> Column:
    return Column(f"acceleration_{axis}_max_ms2", f"Largest measured acceleration {direction}.", 0, 100)


COLUMNS: dict[str, Column] = {
    column.name: column
    for column in (
        Column("lat", "Latitude in degrees, north positive.", -90, 90, True),
        Column("lon", "Longitude in degrees, east positive, -180 to 180.", -180, 180, True),
        Column("heading_deg", "Heading, degrees true; the course where the log has no heading.", 0, 360, True),
        Column("speed_kn", "The ship's speed.", 0, 60, True, usual=33),
        *_wave_system("sea", "the wind sea", usual_period_s=20, in_template=True),
        *_wave_system("swell", "the swell", usual_period_s=25, in_template=True),
        *_wave_system("swell2", "the second swell", usual_period_s=25, in_template=False),
        *_wave_system("total", "the whole sea, where it is given as one", usual_period_s=25, in_template=False),
        Column("wind_speed_kn", "Mean true wind speed.", 0, 200, True, usual=80),
        Column("wind_max_kn", "Highest true wind speed since the last report.", 0, 220, True),
        Column("wind_from_deg", "Direction that the wind comes from, degrees true.", 0, 360, True),
        *_motion("roll", "deg", 60, in_template=True),
        *_motion("pitch", "deg", 30, in_template=True),
        *_motion("heave", "m", 25, in_template=False),
        Column("heel_deg", "The steady list that a sensor shows, with the sign that the sensor gives it.", -45, 45),
        _acceleration("x", "along the deck, with gravity's share"),
        _acceleration("y", "across the deck, with gravity's share"),
        _acceleration("z", "normal to the deck, without the 1 g at rest"),
        Column("interval_h", "The time that the report covers, where the log states it.", 0, 744),
        Column("utc_offset_h", "Ship's time less UTC, where the log is kept in ship's time.", -14, 14),
    )
}

WAVE_PARTS = ("sea", "swell", "swell2")
WAVE_SYSTEMS = (*WAVE_PARTS, "total")
"""The prefixes of the wave columns."""

ACCELERATIONS = tuple(f"acceleration_{axis}_max_ms2" for axis in "xyz")
"""They hold for the place of the sensor that the report's file comes from."""

AMPLITUDES = tuple(name for name in COLUMNS if name.startswith(("roll", "pitch", "heave")) and "period" not in name)
"""Of roll, pitch and heave: the mean, the significant and the largest."""

WINDS = ("wind_speed_kn", "wind_max_kn")

MAGNITUDES = (*(f"{system}_height_m" for system in WAVE_SYSTEMS), *WINDS, *AMPLITUDES, *ACCELERATIONS)
"""The columns that verdicts are about. In each, more is worse."""

POSITION = "position"
"""The column that a flag names when it is about `lat` and `lon` together."""

TIME = "time_utc"
"""The column that a flag names when it is about the whole report."""

WAVES = "wave_height_m"
"""Sea and swell combined. A flag that names it is about every wave column."""

COVERS: dict[str, tuple[str, ...]] = {
    TIME: tuple(COLUMNS),
    POSITION: ("lat", "lon"),
    WAVES: tuple(name for name in COLUMNS if name.split("_")[0] in WAVE_SYSTEMS),
}
"""The columns that each of those three names stands for."""

SHARED_CALL_SIGNS = frozenset({"SHIP", "MASKSTID", "BUOY", "RIGG", "PLAT"})
"""Names that many platforms use, so that their reports never form a track."""
