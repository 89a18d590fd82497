"""What the subjects declare reaches a voyage's file, and the rules that they share are the same everywhere."""

from importlib import import_module

import pytest

from hindsea.models.core.plausible import developed_sea_m
from hindsea.models.voyage.quantities import QUANTITIES
from hindsea.models.voyage.sections import Study
from hindsea.models.voyage.voyage import Voyage

PLAN = {"vessel": "Tern", "departure": "2024-03-01T00:00:00Z"}


def test_every_subjects_sections_and_quantities_are_in_use(repository):
    folders = [path.parent.name for path in repository.glob("models/*/declarations.py")]
    subjects = [import_module(f"hindsea.models.{folder}.declarations") for folder in folders]
    declared = [quantity.name for subject in subjects for quantity in subject.QUANTITIES]
    assert sorted(declared) == sorted(QUANTITIES)
    sections = [value for subject in subjects for name, value in vars(subject).items() if name.endswith("Sections")]
    assert sections
    assert all(issubclass(Voyage, each) and issubclass(Study, each) for each in sections)


def test_an_approved_sea_may_be_half_as_high_again_as_the_fully_developed_one():
    # Pierson and Moskowitz, 0.21 U^2 / g: 30 kn at 10 m is 16.59 m/s at 19.5 m.
    assert developed_sea_m(30.0) == pytest.approx(5.894, abs=1e-3)
    assert Voyage.model_validate(PLAN | {"design": {"hs_m": 10, "wind_10min_kn": 31.95}}).design.hs_m == 10
    with pytest.raises(ValueError, match=r"raises at most 6\.6 m"):
        Voyage.model_validate(PLAN | {"design": {"hs_m": 10, "wind_10min_kn": 31.85}})


def test_the_only_entry_of_a_list_needs_no_brackets():
    route = {"from": "Rotterdam", "to": "Singapore", "avoid": "suez"}
    given = {"sensors": {"cog": {"files": "mru.csv"}}, "long_term": {"routes": [route | {"name": "east"}]}}
    voyage = Voyage.model_validate(PLAN | route | given)
    assert voyage.sensors["cog"].files == ("mru.csv",)
    assert voyage.long_term is not None
    assert voyage.avoid == voyage.long_term.routes[0].avoid == ("suez",)
