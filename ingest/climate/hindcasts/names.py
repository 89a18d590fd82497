"""The names under which models and data services give the wave height, the periods and the wind.

They are in lower case, the preferred first: ERA5, Copernicus Marine, WAVEWATCH III, GFS, NORA3 and NDBC, and then CF's
standard names.
"""

from ....models.climate.inputs import PeriodKind

HEIGHTS = (
    *("swh", "vhm0", "hs", "hm0", "htsgw", "htsgwsfc", "htsgw_surface", "thgt", "wvht", "significant_wave_height"),
    "significant_height_of_combined_wind_waves_and_swell",
    "significant_height_of_combined_wind_waves_and_swell_surface",
    "significant_height_of_wind_and_swell_waves",
    *("vavh", "vghs", "vcar", "wave_height"),
    "sea_surface_wave_significant_height",
)
_MOMENT = "sea_surface_wave_mean_period_from_variance_spectral_density_{}_frequency_moment"
PERIODS: dict[PeriodKind, tuple[str, ...]] = {
    "tz": (
        *("mp2", "vtm02", "t02", "tm02", "tm2", "tz", "vtza", "apd", "average_wpd", "mean_zero_crossing_wave_period"),
        *("mean_wave_period_based_on_second_moment", _MOMENT.format("second")),
        "sea_surface_wave_zero_upcrossing_period",
    ),
    "t1": ("mp1", "vtm01", "t01", "tm01", "tm1", "mean_wave_period_based_on_first_moment", _MOMENT.format("first")),
    "te": ("mwp", "vtm10", "t0m1", "tm10", "mean_wave_period", _MOMENT.format("inverse")),
    "tp": (
        *("pp1d", "vtpk", "tp", "tper", "dpd", "dominant_wpd", "peak_wave_period"),
        # NOAA calls its peak period a mean one.
        *("perpw", "perpwsfc", "perpw_surface", "primary_wave_mean_period", "primary_wave_mean_period_surface"),
        "sea_surface_wave_period_at_variance_spectral_density_maximum",
    ),
}
PEAK_FREQUENCIES = ("fp", "sea_surface_wave_frequency_at_variance_spectral_density_maximum")

_COMPONENT = (
    *("{0}10", "10{0}", "var_10{0}", "10m_{0}_component_of_wind", "10_metre_{0}_wind_component", "{0}10m", "{0}wnd"),
    *("{0}grdsfc", "{0}grd_surface", "{0}grd10m", "{0}grd_10maboveground"),
    *("{0}-component_of_wind_height_above_ground", "{0}-component_of_wind_surface"),
)
EASTWARD = (*(name.format("u") for name in _COMPONENT), "x_wind_10m", "eastward_wind", "x_wind", "ugrd", "u")
NORTHWARD = (*(name.format("v") for name in _COMPONENT), "y_wind_10m", "northward_wind", "y_wind", "vgrd", "v")
SPEEDS = (
    *("si10", "wind", "wnd", "ws10", "w10", "windsfc", "wind_surface", "wind_speed_surface", "wind_speed_10m"),
    *("wind_speed", "wspd", "wind_spd", "ff", "ws"),
)

BARE_COMPONENTS = ("u", "v")
"""Also the names of a current, and of the wind at any level."""
FASTEST_CURRENT_MS = 2.0
"""A mean speed above this is no current's."""
GFS_WAVE = ("perpw", "dirpw")
"""Only NOAA's wave model has these, and its only vector is the wind at 10 m."""

WAVE_DIRECTIONS = (
    *("mwd", "vmdr", "dir", "mean_wave_direction", "sea_surface_wave_from_direction"),
    *("sea_surface_wave_to_direction", "dirpw", "dirpwsfc", "dirpw_surface", "primary_wave_direction_surface"),
    *("vped", "dp", "tdir", "sea_surface_wave_from_direction_at_variance_spectral_density_maximum"),
)
WIND_DIRECTIONS = (
    "wdir",
    "wdirsfc",
    "wdir_surface",
    "dd",
    "wind_direction",
    "wind_from_direction",
    "wind_to_direction",
)
"""Only a forecast's directions are read. WAM's `thq` points either way, and so is known only by its standard name."""
