"""One made-up table in every shape that Hindsea reads, and the mistakes that it must not read."""

import numpy as np
import pytest
import tomli_w

from hindsea.models import InputError

CELLS = np.array(
    [
        [20, 90, 70, 20, 0],
        [10, 120, 180, 80, 10],
        [0, 30, 110, 90, 20],
        [0, 0, 30, 50, 20],
        [0, 0, 5, 20, 13],
        [0, 0, 0, 4, 8],
    ]
)
HS, TZ = [0.5, 1.5, 2.5, 3.5, 4.5, 5.5], [5.5, 6.5, 7.5, 8.5, 9.5]
HS_RANGES, TZ_RANGES = ([f"{middle - 0.5:g}-{middle + 0.5:g}" for middle in axis] for axis in (HS, TZ))
CALM = np.vstack([CELLS[:2] * 4, CELLS[2:]])
YEAR = tuple(range(1, 13))
KNOWN = {"area": 23, "months": "all", "period": "tz"}


def matrix(cells=CELLS, hs=HS, tz=TZ, corner="Hs"):
    return [[corner, *tz], *([label, *row] for label, row in zip(hs, np.asarray(cells).tolist(), strict=True))]


def listed(*keys, cells=CELLS, hs=HS, tz=TZ):
    return [[*keys, hs[row], tz[column], cells[row, column]] for row, column in np.argwhere(cells)]


def transposed(rows):
    return [list(row) for row in zip(*rows, strict=True)]


def with_totals(word="Total"):
    rows = [[*row, total] for row, total in zip(matrix(), [word, *CELLS.sum(axis=1)], strict=True)]
    return [*rows, [word, *CELLS.sum(axis=0), CELLS.sum()]]


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


@pytest.fixture
def write(folder):
    """Writes rows, text or a workbook's sheets as a table, with its notes beside it."""

    def write_table(content, **notes):
        table = content if isinstance(content, str | dict) else text(content)
        return folder.write({"table.csv": table, "table.csv.toml": tomli_w.dumps(notes)})

    return write_table


@pytest.fixture
def read(write):
    return lambda content, **notes: write(content, **notes).tables()


@pytest.fixture
def load(write):
    return lambda content, **notes: write(content, **notes).climate()


def assert_is(table, cells=CELLS):
    np.testing.assert_allclose(table.hs_edges_m, np.arange(7), atol=1e-3)
    np.testing.assert_allclose(table.period_edges_s, np.arange(5, 11))
    np.testing.assert_allclose(table.cells / table.cells.sum(), cells / cells.sum(), atol=1e-9)
    np.testing.assert_allclose(np.diff(table.below), cells.sum(axis=1) / cells.sum(), atol=1e-9)


def in_labels(labels, sums):
    return [f"{label} | {total / 10}%" for label, total in zip(labels, sums, strict=True)]


SHAPES = {
    "matrix": matrix(),
    "empty corner": matrix(corner=""),
    "zero in the corner": matrix(corner=0),
    "no corner": [TZ, *matrix()[1:]],
    "transposed": transposed(matrix()),
    "transposed with totals": transposed(with_totals()),
    "descending": matrix(CELLS[::-1, ::-1], HS[::-1], TZ[::-1]),
    "fractions": matrix(CELLS / 1000),
    "percent signs": matrix([[f"{cell / 10}%" for cell in row] for row in CELLS]),
    "thousands marks": matrix([[f'"{cell * 100:,}"' for cell in row] for row in CELLS]),
    "blanks": matrix([[cell or "" for cell in row] for row in CELLS]),
    "dashes": matrix([[cell or "-" for cell in row] for row in CELLS]),
    "ranges": matrix(hs=HS_RANGES, tz=TZ_RANGES),
    "ranges with units": matrix(hs=[f"{label} m" for label in HS_RANGES], tz=[f"{label}s" for label in TZ_RANGES]),
    "intervals": matrix(hs=[f'"({n}, {n + 1}]"' for n in range(6)], tz=[f'"[{n}.0, {n + 1}.0)"' for n in range(5, 10)]),
    "inequalities": matrix(hs=[f"{n} < Hs <= {n + 1}" for n in range(6)], tz=TZ_RANGES),
    "ranges that stop short": matrix(hs=[*(f"{n}.0-{n}.9" for n in range(5)), "5.0-6.0"]),
    "open classes": matrix(hs=["<1", *HS_RANGES[1:]], tz=["<6", *TZ_RANGES[1:-1], ">9"]),
    "open classes among middles": matrix(hs=["<1", *HS[1:]], tz=["< 6", *TZ[1:-1], "9+"]),
    "upper bounds": matrix(hs=[f"<={n}" for n in range(1, 7)]),
    "lower edges": matrix(hs=range(6)),
    "upper edges, named": matrix(hs=range(1, 7), corner="Hs upper"),
    "two columns of edges": [["Hs from", "Hs to", *TZ], *([n, n + 1, *row] for n, row in enumerate(CELLS))],
    "two rows of edges": [["Tz from", *range(5, 10)], ["to", *range(6, 11)], *matrix()[1:]],
    "totals": with_totals(),
    "totals with no label": with_totals(""),
    "totals first": [[row[0], row[-1], *row[1:-1]] for row in [with_totals()[0], *with_totals()[:0:-1]]],
    "totals before the classes": [[row[-1], *row[:-1]] for row in with_totals("Sum")],
    "totals in the labels": matrix(CELLS / 10, in_labels(HS_RANGES, CELLS.sum(1)), in_labels(TZ_RANGES, CELLS.sum(0))),
    "summaries": [
        [*row, extra]
        for row, extra in zip(
            [*matrix(), ["Mean Hs", 1, 2, 3, 4, 5]], ["Cum. %", 20, 60, 85, 95, 99, 100, ""], strict=True
        )
    ],
    "classes below": [with_totals()[-1], *with_totals()[-2:0:-1], with_totals()[0], ["Zero crossing period (s)"]],
    "classes on the right": [[*row[1:], row[0]] for row in matrix(hs=HS_RANGES, tz=TZ_RANGES)],
    "index column": [[number, *row] for number, row in zip(["", *range(6)], matrix(), strict=True)],
    "titles and a footer": [["Made-up sea, 10 m wind"], [], ["", "Tz (s)"], *matrix(), ["Source: none, 2024"]],
    "page break": [*matrix()[:4], matrix()[0], *matrix()[4:]],
    "margin and spacer": [["", row[0], "", *row[1:]] for row in matrix()],
    "decimal commas": text(matrix(CELLS / 10), ";").replace(".", ","),
    "tabs": text(matrix(), "\t"),
    "spaces": text(matrix(corner="Hs (m) / Tz (s)"), " "),
    "spaces, no corner": text([["Made-up sea"], TZ, *matrix()[1:]], " "),
    "spaces, commented heading": "# " + text(matrix(), " "),
    "spaces inside ranges": text(matrix(hs=HS_RANGES, tz=TZ_RANGES), " ").replace("-", " - "),
    "aligned with totals": text([[f"{cell:>8}" for cell in row] for row in with_totals()], ""),
    "aligned with blanks": text([[f"{cell or '':>8}" for cell in row] for row in matrix(corner="")], ""),
    "list with a margin": [["", "Hs", "Tz", "n"], *listed("", hs=HS_RANGES, tz=TZ_RANGES)],
    "markdown": text([["", *row, ""] for row in [matrix()[0], ["---"] * 6, *matrix()[1:]]], "|"),
    "feet": matrix(hs=[round(middle / 0.3048, 4) for middle in HS], corner="Hs (ft)"),
    "workbook": {"Sheet1": matrix(), "About": [["Made up for a test"]]},
    "list": [["hs_m", "tz_s", "count"], *listed()],
    "list, period first": [["Tz", "Hs", "probability"], *([tz, hs, n / 1000] for hs, tz, n in listed())],
    "list of ranges": [
        ["Area", "Wave height", "Period", "%"],
        ["-", "m", "s", "-"],
        *listed(23, hs=HS_RANGES, tz=TZ_RANGES),
    ],
    "list of edges": [
        ["hs_min", "hs_max", "tz_min", "tz_max", "n"],
        *([hs - 0.5, hs + 0.5, tz - 0.5, tz + 0.5, n] for hs, tz, n in listed()),
    ],
    "list with a total": [["Hs", "Tz", "count"], *listed(), ["Total", "", 1000]],
    "list in spaces": text([["Hs (m)", "Tz (s)", "count"], *listed()], " "),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_same_table_without_a_warning(read, shape):
    file = read(SHAPES[shape], **KNOWN)
    [wave] = file.waves
    assert_is(wave.table)
    assert file.warnings == ()


def test_whole_numbers_are_read_as_upper_edges_with_a_warning_that_the_notes_silence(read):
    rows = matrix(hs=range(1, 7), tz=range(6, 11))
    guessed = read(rows, **KNOWN)
    assert_is(guessed.waves[0].table)
    assert "--height-labels upper" in guessed.warnings[0]
    told = read(rows, **KNOWN, height_labels="middle", period_labels="lower")
    assert told.warnings == ()
    assert told.waves[0].table.top_m == 6.5
    assert told.waves[0].table.period_edges_s[0] == 6


def test_middles_of_classes_that_widen_give_their_true_edges(read):
    table = read(matrix(hs=[0.5, 1.5, 2.5, 3.5, 5, 7]), **KNOWN).waves[0].table
    assert table.hs_edges_m.tolist() == [0, 1, 2, 3, 4, 6, 8]


def test_a_row_whose_figures_happen_to_rise_is_not_a_heading(read):
    cells = np.vstack([CELLS[:-1], [6, 7, 8, 9, 10]])
    assert_is(read([["", *row] for row in matrix(cells)], **KNOWN).waves[0].table, cells)


def test_a_class_that_a_list_leaves_out_is_empty(read):
    table = read([["Hs", "count"], [0.5, 500], [1.5, 400], [2.5, 95], [5.5, 5]], **KNOWN).waves[0].table
    assert table.heights.tolist() == [500, 400, 95, 0, 0, 5]


def test_an_open_top_class_has_no_upper_edge(read):
    table = read(matrix(hs=[*HS_RANGES[:-1], ">5"]), **KNOWN).waves[0].table
    assert (table.hs_edges_m[-1], table.top_m) == (np.inf, 5)


def test_stated_totals_keep_the_rare_seas_that_rounding_took_from_the_cells(read):
    rows = with_totals()
    rows.insert(-1, [6.5, 0, 0, 0, 0, 0, 1])
    assert read(rows, **KNOWN).waves[0].table.top_m == 7


def test_a_total_that_disagrees_with_its_row_is_reported(read):
    rows = with_totals()
    rows[3][3] = 11
    assert "2.5 add up to 151, but their total says 250" in read(rows, **KNOWN).warnings[0]


@pytest.mark.parametrize(
    ("corner", "kind"), [("Hs/Tp", "tp"), ("Hs \\ Tm01", "t1"), ("Hs/T1", "t1"), ("Hm0/Tm02", "tz"), ("Hs/T0m1", "te")]
)
def test_the_corner_names_the_kind_of_period(read, corner, kind):
    assert read(matrix(corner=corner), area=23, months="all").waves[0].table.period == kind


HEIGHTS = [["Wave height", "Mean value", "Occurrences"], *zip(HS_RANGES, HS, CELLS.sum(axis=1), strict=True)]
PERIODS = [["Tz (s)", "Mean value", "Occurrences"], *zip(TZ_RANGES, TZ, CELLS.sum(axis=0), strict=True)]


@pytest.mark.parametrize(
    "rows",
    [
        [*HEIGHTS, [], *PERIODS],
        [[*left, "", *right] for left, right in zip(HEIGHTS, [*PERIODS, []], strict=True)],
        [["Hs", *HS], ["Count", *CELLS.sum(axis=1)], ["Tz", *TZ], ["Count", *CELLS.sum(axis=0)]],
    ],
    ids=["stacked", "side by side", "on their sides"],
)
def test_two_marginals_make_one_table(read, rows):
    [wave] = read(rows, area=23, months="all").waves
    assert wave.table.cells is None
    assert wave.table.heights.tolist() == CELLS.sum(axis=1).tolist()
    assert wave.table.periods.tolist() == CELLS.sum(axis=0).tolist()


def test_heights_alone_need_no_period(read):
    assert read(HEIGHTS, area=23, months="all").waves[0].table.period_edges_s is None


SEASONS = {
    "titles": [["Area 23"], ["December to February"], *matrix(), [], ["Jun-Sep"], *matrix(CALM)],
    "one title each": [["Area 23, months 12-2"], *matrix(), ["Area 23, JJAS"], *matrix(CALM)],
    "one heading": [["Area 23"], matrix()[0], ["DJF"], *matrix()[1:], ["June - September"], *matrix(CALM)[1:]],
    "side by side": [
        ["Area 23 DJF", *[""] * 6, "Jun-Sep"],
        *([*left, "", *right] for left, right in zip(matrix(), matrix(CALM), strict=True)),
    ],
    "sheets": {"Area 23 Dec-Feb": matrix(), "Area 23 Jun-Sep": matrix(CALM)},
    "list": [["area", "months", "hs", "tz", "n"], *listed(23, "12-2"), *listed(23, "6-9", cells=CALM)],
    "keys beside a matrix": [
        ["Area", "Season", *matrix()[0]],
        *([23, "DJF", *row] for row in matrix()[1:]),
        *(["", "" if index else "JJAS", *row] for index, row in enumerate(matrix(CALM)[1:])),
    ],
}


@pytest.mark.parametrize("shape", SEASONS)
def test_a_file_can_state_several_seasons(read, shape):
    winter, summer = read(SEASONS[shape], period="tz").waves
    assert (winter.area, winter.months, summer.area, summer.months) == (23, (1, 2, 12), 23, (6, 7, 8, 9))
    assert_is(winter.table)
    assert_is(summer.table, CALM)


@pytest.mark.parametrize("turn", [list, transposed])
def test_heights_by_month_are_a_table_for_each_month(read, turn):
    rows = [["Hs (m)", "Jan", "Jul", "Year"], *zip(HS, CELLS.sum(1), CALM.sum(1), (CELLS + CALM).sum(1), strict=True)]
    waves = read(turn(rows), area=23).waves
    assert [wave.months for wave in waves] == [(1,), (7,), YEAR]
    assert waves[1].table.heights.tolist() == CALM.sum(axis=1).tolist()


def test_all_year_is_a_season_and_not_a_total(read):
    rows = [["season", "hs", "tz", "n"], *listed("All year"), *listed("Jul", cells=CALM), *listed("Mean")]
    assert [wave.months for wave in read(rows, area=23, period="tz").waves] == [YEAR, (7,)]


def test_areas_are_known_by_number_or_by_name(read):
    rows = [["zone", "hs", "tz", "n"], *listed("Davis Strait"), *listed(23, cells=CALM)]
    assert [wave.area for wave in read(rows, months="all", period="tz").waves] == [2, 23]


def test_a_season_known_only_by_name_needs_its_months(read, load):
    sheets = {"Annual": matrix(), "Winter": matrix(CALM), "Draft": [[1, 7, 3], [9, 2, 4]]}
    draft = {"Draft": {"ignore": True}}
    with pytest.raises(InputError, match=r'"Winter" does not state its months.*--part Winter --months'):
        load(sheets, area=23, period="tz", parts=draft)
    waves = read(sheets, area=23, period="tz", parts={**draft, "winter": {"months": "6-8"}}).waves
    assert [wave.months for wave in waves] == [YEAR, (6, 7, 8)]


@pytest.mark.parametrize("title", ["Made on 12 March 2024", "Hindcast Jan 1979 - Dec 2020", "Values may be low"])
def test_a_date_in_a_title_is_not_a_season(load, title):
    with pytest.raises(InputError, match="does not state its months"):
        load([[title], *matrix()], area=23, period="tz")


def test_the_users_word_overrules_the_tables_with_a_warning(read):
    file = read([["Area 25, annual"], *matrix(corner="Hs/Tp")], area=23, period="tz")
    assert (file.waves[0].area, file.waves[0].table.period) == (23, "tz")
    assert "says area 25, but is used for area 23" in file.warnings[0]
    assert "says that its periods are tp" in file.warnings[1]


def sectors(titles, tables):
    return [row for title, cells in zip(titles, tables, strict=True) for row in [[title], *matrix(cells)]]


@pytest.mark.parametrize(
    "content",
    [
        sectors(["North", "East", "South", "West"], [CELLS, CALM, CELLS, CELLS]),
        sectors([f"Direction {n} deg" for n in (0, 90, 180, 270)], [CELLS, CALM, CELLS, CELLS]),
        {"N": matrix(), "E": matrix(CALM), "S": matrix(), "W": matrix()},
        [["direction", "hs", "tz", "n"], *listed(0), *listed(90, cells=CALM), *listed(180), *listed(270)],
        sectors(["N", "All directions"], [CELLS, 3 * CELLS + CALM]),
    ],
)
def test_sectors_are_added_unless_the_file_has_all_directions(read, content):
    file = read(content, **KNOWN)
    assert_is(file.waves[0].table, 3 * CELLS + CALM)
    assert file.warnings == ()


def test_sectors_that_each_make_a_whole_need_their_shares(read, load):
    tables = [CELLS / 10, CALM / CALM.sum() * 100]
    with pytest.raises(InputError, match="each sector adds up to 100"):
        load(sectors(["North", "South"], tables), **KNOWN)
    with pytest.raises(InputError, match="the sectors hold 60% of the observations"):
        load(sectors(["North; percentage of obs = 35%", "South; percentage of obs = 25%"], tables), **KNOWN)
    file = read(sectors(["North; percentage of obs = 75%", "South; percentage of obs = 25%"], tables), **KNOWN)
    assert_is(file.waves[0].table, 3 * tables[0] + tables[1])
    assert "Check that none is missing" in file.warnings[0]


def changed(row, column, cell):
    rows = matrix()
    rows[row][column] = cell
    return rows


MISTAKES = {
    'line 4: "11O" is not a number': changed(3, 3, "11O"),
    'line 4: "-110" is not a number': changed(3, 3, -110),
    'line 4: "2.S" is not a class': changed(3, 0, "2.S"),
    'line 2: "O.5" is not a class': changed(1, 0, "O.5"),
    'line 1: "7.S" is not a class': changed(0, 3, "7.S"),
    'line 1: "9.S" is not a class': changed(0, 5, "9.S"),
    "line 4: this row has no class": changed(3, 0, ""),
    "column 2 has figures but no class": changed(0, 1, ""),
    'line 1: "n/a" is not a class': changed(0, 1, "n/a"),
    "column 6 has figures but no class": changed(0, 5, ""),
    "line 4: the class 1.5 by 5.5 occurs twice": changed(3, 0, 1.5),
    "is a date, as a spreadsheet makes of 1-2": matrix(hs=["0-1", "2024-01-02", *HS_RANGES[2:]]),
    "overlap": matrix(hs=[f">{n}" for n in range(6)]),
    "shares above each height": [["Hs", "P"], [0.5, 0.8], [1.5, 0.4], [2.5, 0.1], [3.5, 0.01]],
    '"Hmax" says that': matrix(corner="Hmax (m)"),
    '"Individual wave" says that': [["Individual wave heights"], *matrix(corner="H (m)")],
    '"wind speed" says that': matrix(corner="Hs / wind speed"),
    '"Current speed" says that': [["Current speed against Hs"], *matrix()],
    "cumulative": matrix(CELLS.cumsum(axis=0)),
    "every figure of this table is 0": matrix(CELLS * 0),
    "--height-unit ft": matrix(hs=[4 * middle for middle in HS]),
    "have no heading": CELLS.tolist(),
    "second table for area 23": [*matrix(), *matrix(CALM)],
    "has periods for area 23, all year, but no heights": PERIODS,
    "a fit needs three": [["Hs", "n"], [0.5, 900], [1.5, 100], [2.5, 0]],
    "write 0 in it": text([[cell for cell in row if cell] for row in matrix()], " "),
    "may have a decimal mark or a thousands mark": text([["Hs", "n"], ["0-1", "1.200"], ["1-2", 800], ["2-3", 9]], ";"),
    "is a time series": [["time", "Hs", "Tz"], ["2020-01-01 00:00", 1, 5]],
    "holds no table": "Dear captain,\nplease find the table attached.\n",
    "2,001 classes or more": [["Hs", "n"], *([n / 1000 + 0.0005, "not parsed"] for n in range(3000))],
    "not wave periods": matrix(hs=HS_RANGES, tz=[f"{n}-{n + 72}" for n in range(0, 360, 72)]),
}


@pytest.mark.parametrize("message", MISTAKES)
def test_a_mistake_is_refused_and_named(load, message):
    with pytest.raises(InputError) as refusal:
        load(MISTAKES[message], **KNOWN)
    assert message in str(refusal.value)
    assert "table.csv" in str(refusal.value)


def test_all_that_is_unstated_is_asked_for_at_once(load):
    with pytest.raises(
        InputError, match=r"its area, its months or its kind of period.*climate add climate/table\.csv --area"
    ):
        load(matrix())


def test_a_table_that_is_cut_short_gets_a_warning(read):
    assert "Check that no rows are missing" in read(matrix()[:5], **KNOWN).warnings[0]


WIND = {
    "list": "area,month,mean (m/s),std (m/s)\n23,1,10,4\n23,2,8,3\n",
    "units in the names": "area,month,wind_mean_ms,wind_std_ms\n23,Jan,10,4\n23,Feb,8,3\n",
    "a column of units": "Area;Month;Mean;Deviation;Unit\n23;January;36,0;14,4;km/h\n;February;8;3;m/s\n",
    "knots in the title": "Area 23 wind at 10 m height (knots)\nMonth,Mean,St. dev.\n1,19.438,7.775\n2,15.551,5.832\n",
    "a row of units": "area month mean sd\n- - m/s m/s\n23 1 10 4\n23 2 8 3\n",
    "months across": "Area 23\nWind (m/s),Jan,Feb\nMean,10,8\nStd,4,3\n",
    "areas and months across": "area,statistic,Jan,Feb\n23,mean (m/s),10,8\n23,std (m/s),4,3\n",
}


@pytest.mark.parametrize("shape", WIND)
def test_every_shape_gives_the_same_wind(read, shape):
    wind = read(WIND[shape]).wind
    assert [(each.area, each.months) for each in wind] == [(23, (1,)), (23, (2,))]
    np.testing.assert_allclose([(each.mean_ms, each.std_ms) for each in wind], [(10, 4), (8, 3)], rtol=1e-3)


def test_wind_without_a_unit_needs_one_recorded(read, load):
    table = "area,month,mean,std\n23,1,20,8\n"
    with pytest.raises(InputError, match="--wind-unit kn"):
        load(table)
    assert read(table, wind_unit="kn").wind[0].mean_ms == pytest.approx(20 * 1852 / 3600)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("23,1,4,10", "line 2: a mean of"),
        ("23,1,25,8", "is no wind climate"),
        ("23,1,10,", "is no wind climate"),
        ("23,1,10,4\n23,1,9,4", "line 3: line 2 is already for this area"),
        ("23,13,10,4", "does not state its months"),
        ("500,1,10,4", "area 500, and there is none"),
    ],
)
def test_a_mistake_in_a_wind_table_is_refused(load, rows, message):
    with pytest.raises(InputError, match=message):
        load(f"area,month,mean (m/s),std (m/s)\n{rows}\n")


EXPORTS = {
    "a depth in feet": [["Water depth 230 ft"], *matrix()],
    "a depth in cells of its own": [*matrix(), ["Depth (ft)", "230"]],
    "a mast in feet": [["Hs against Tz at the 100 ft mast"], *matrix()],
    "feet beside a depth in metres": [["Depth 70 m"], ["Heights in feet"], *matrix(hs=[h / 0.3048 for h in HS])],
    "feet and a depth in one title": [["Hs (ft) at 70 m depth"], *matrix(hs=[h / 0.3048 for h in HS])],
    "centimetres": matrix(hs=[100 * h for h in HS], corner="Hm0 (cm)"),
    "a 0 in the corner, under a title": [["Site A"], *matrix(corner="0.000e+00")],
    "totals first, under no corner": [
        [("" if cell == "Hs" else cell) for cell in (row[0], *row[:0:-1])] for row in with_totals()
    ],
    "numbered rows": [["No", "Hs", "Tz", "Occurrence"], *([n, *row] for n, row in enumerate(listed(), 1))],
    "wind in the report's title": [["Wave and wind speed statistics"], *matrix(corner="Hs / Tz")],
}


@pytest.mark.parametrize("name", EXPORTS)
def test_what_surrounds_a_table_does_not_change_it(read, name):
    found = read(EXPORTS[name], **KNOWN)
    assert_is(found.waves[0].table)
    assert not found.warnings


@pytest.mark.parametrize(
    ("title", "areas", "months"),
    [
        ("Areas 23, 24, 25; months 1,4,10", (23, 24, 25), (1, 4, 10)),
        ("Area 23 and 24, annual", (23, 24), YEAR),
        ("Area 23, 10 years, months 6-8, 10 years", (23,), (6, 7, 8)),
        ("Area 23, 40 sites, annual", (23,), YEAR),
        ("UTM zone 31, time zone 8, area 23, annual", (23,), YEAR),
    ],
)
def test_only_a_titles_areas_and_months_are_taken_for_them(read, title, areas, months):
    found = read(f"{title}\n{text(matrix())}", period="tz").waves
    assert [(each.area, each.months) for each in found] == [(area, months) for area in areas]


def test_a_peak_season_is_no_peak_period(load):
    with pytest.raises(InputError, match="its kind of period"):
        load([["Peak season"], *matrix()], area=23, months="all")


def test_numbers_after_a_corner_of_months_or_directions_are_no_periods(read):
    by_month = read(matrix(CELLS[:, 1:], tz=[1, 2, 3, 4], corner="Hs / month"), area=23).waves
    assert [(each.months, each.table.heights.sum()) for each in by_month] == [
        ((n,), total) for n, total in enumerate(CELLS[:, 1:].sum(axis=0), 1)
    ]
    [summed] = read(matrix(tz=[0, 72, 144, 216, 288], corner="Hs / direction"), **KNOWN).waves
    assert (summed.table.cells, summed.table.heights.tolist()) == (None, CELLS.sum(axis=1).tolist())


@pytest.mark.parametrize(
    "rows",
    [
        [["Swell"], *matrix()],
        [["Wind sea"], *matrix()],
        [["Windsea, without swell"], *matrix()],
        [["Statistics of wind sea and swell"], ["Primary swell"], *matrix()],
        matrix(corner="Hs_swell"),
        [["VHM0_WW", "Tz", "count"], *listed()],
        [["component", "Hs", "Tz", "count"], *listed("swell")],
        [["Wind sea"], *matrix(), [], ["Swell"], *matrix(CALM)],
    ],
)
def test_a_table_of_part_of_the_sea_is_refused(load, rows):
    with pytest.raises(InputError, match="only a part of the sea"):
        load(rows, **KNOWN)


@pytest.mark.parametrize(
    "title",
    [
        "Wind sea and swell",
        "Sea/swell",
        "Swell + wind sea",
        "All waves, including swell",
        "Total sea (wind waves, swell)",
    ],
)
def test_a_table_of_the_whole_sea_may_name_its_parts(read, title):
    assert len(read([[title], *matrix()], **KNOWN).waves) == 1


def test_a_swell_table_can_be_set_aside_beside_the_whole_sea(read):
    rows = [["Swell"], *matrix(CALM), [], ["Total sea"], *matrix()]
    [found] = read(rows, **KNOWN, parts={"Swell": {"ignore": True}}).waves
    assert found.table.cells.tolist() == CELLS.tolist()
    assert read([["Swell"], *matrix()], **KNOWN, parts={"Swell": {"ignore": True}}).waves == ()


def test_a_calm_seas_falling_shares_are_no_exceedances(read):
    [found] = read([["Hs", "%"], [0.5, 70.5], [1.5, 24.5], [2.5, 4.5], [3.5, 0.5]], **KNOWN).waves
    assert found.table.mean_hs_m == pytest.approx(0.85)


@pytest.mark.parametrize(
    "others",
    [
        "mean current (kn),std current (kn)",
        "mean max (kn),std max (kn)",
        "mean U100 (kn),std at 80 m (kn)",
        "mean RH,std RH",
    ],
)
def test_a_wind_table_may_hold_other_means(read, others):
    [wind] = read(f"area,month,{others},mean 10 min wind (m/s),std wind at 10 m (m/s)\n23,1,20,9,10,4\n").wind
    assert (wind.mean_ms, wind.std_ms) == (10, 4)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("area,month,mean (Bft),std (Bft)", '"Bft" is no unit of speed'),
        ("area,month,mean (kn),std (%)", '"%" is no unit of speed'),
        ("Transit at 12 kn\narea,month,mean,std", "does not state the unit"),
    ],
)
def test_a_winds_unit_is_not_guessed(load, table, message):
    with pytest.raises(InputError, match=message):
        load(f"{table}\n23,1,6,2\n")
