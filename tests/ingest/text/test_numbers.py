"""The parser of numbers, tested directly."""

import pytest

from hindsea.ingest.text.numbers import parse_number


@pytest.mark.parametrize(
    ("text", "decimal", "number"),
    [
        ("1,5", None, 1.5),
        ("1,234", None, None),
        ("1,234", ",", 1.234),
        ("1,234", ".", 1234),
        ("1.234", None, 1.234),
        ("1.234", ",", 1234),
        ("0,125", None, 0.125),
        ("1.234,5", None, 1234.5),
        ("1\xa0234.5", None, 1234.5),
        ("\u22121.5", None, -1.5),
        ("\uff11\uff12", None, 12),
        ("(1.5)", None, -1.5),
        ("1.5-", None, -1.5),
        ("1.5D+02", None, 150),
        ("1½", None, 1.5),
        *[(text, None, None) for text in ("", "nan", "inf", "1e999", "1_0", "2²", "1.2.3", "1 2", "2-3")],
    ],
)
def test_numbers_are_read_one_way_or_not_at_all(text, decimal, number):
    assert parse_number(text, decimal) == number
