"""What a page says beside an exceedance or a rate, so that it is neither missed nor overrated."""

from dataclasses import replace
from datetime import datetime

import pytest

from hindsea.reports.pages.area import area_report
from hindsea.reports.pages.fleet_findings import finding_blocks
from hindsea.reports.pages.sources import AreaData, FleetData, rows_by_key
from hindsea.reports.pages.voyage_context import exceedances_in_context
from hindsea.reports.pages.voyage_data import voyage_data
from hindsea.reports.reading import Basis, Reader, Row
from hindsea.reports.site import choose_pages
from hindsea.warehouse.published import connect


@pytest.fixture(scope="module")
def reader(fleet):
    with connect(fleet.root) as connection:
        choose_pages(reader := Reader(connection))
        yield reader


@pytest.fixture(scope="module")
def basis(reader):
    return Basis.read(reader)


def changed(row, **values):
    return Row(**vars(row) | values)


def test_a_slight_excess_by_eye_is_called_so_unless_the_waves_may_have_been_higher(reader, basis):
    east = next(voyage_data(reader, basis, ["east"], lambda _: []))
    waves = east.value("wave_height")  # 7.5 m against 7 m

    def said(value, *possible):
        data = replace(east, values=[value], possible=list(possible))
        return " ".join(exceedances_in_context(data, basis)).replace("\xa0", " ")

    slight = changed(waves, threshold=7.4)
    assert ("by eye" in said(waves), "by eye" in said(slight)) == (False, True)
    doubt = Row(quantity="wave_height", item=None, value=9.0, unit="m", time_utc=datetime(2020, 3, 6))
    assert "may have reached 9.00 m on 6 March 2020" in said(slight, doubt)
    assert "by eye" not in said(slight, doubt)
    pitch = changed(waves, quantity="pitch", unit="deg", observed=4.6, judged_value=4.6)
    assert "do not explain the pitch of 4.60°: they give at most 3.98°" in said(changed(pitch, calculated=3.98))
    assert said(changed(pitch, calculated=4.7)) == ""


def test_an_unsafe_area_leads_its_own_page_and_is_named_on_the_fleets(reader, basis):
    area = AreaData(30, **next(rows_by_key(reader, AreaData, "area", [30])))
    rates = [changed(row, verdict="above") for row in area.rates if row.quantity == "wave_height"]
    first, *_ = conclusion = area_report(replace(area, rates=rates), basis).conclusion
    assert "are not conservative for wave height" in first
    assert any("by chance" in sentence for sentence in conclusion)
    fleet = replace(FleetData.read(reader, "yard"), area_rates=rates)
    *_, watched = finding_blocks(fleet, basis)
    assert f"The design waves are not conservative in {basis.area_name(30)}." in watched.items
