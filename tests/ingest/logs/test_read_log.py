"""The fixture `read_inbox`, which the tests of the readers use for speed, gives what `flows.read_log` does."""

import pandas as pd
import pytest

from hindsea import flows
from hindsea.models import InputError


@pytest.mark.parametrize("kind", ["deck log", "IMMA", "NMEA 0183"])
def test_read_log_gives_what_the_readers_tests_see(read_inbox, tmp_path, imma, nmea, kind):
    lines = {
        "deck log": ["Time,B,Lon,Sea,Wind", "2024-03-15 06:00,35,-40,10,7", "soon,35,-40,1,2"],
        "IMMA": [imma(), imma({12: "2015 2291200"})],
        "NMEA 0183": [
            nmea(body)
            for second in range(60)
            for body in (f"GPRMC,0000{second:02},A,3412.5,S,01830.0,W,9,90,050324,,", f"PRDID,1,{second % 7},9")
        ],
    }
    path = tmp_path / "inbox/Swan/log.txt"
    path.parent.mkdir(parents=True)
    path.write_text("\n".join(lines[kind]))
    if kind == "deck log":
        (tmp_path / "inbox/m.toml").write_text('files = "*"\nutc_offset_h = 2\ncolumns.B = "lat"')
    quick, public = read_inbox("Swan/log.txt", height_unit="ft"), flows.read_log(path)

    columns = quick.rows.columns.drop(["file_id", "platform"])
    pd.testing.assert_frame_equal(public[columns], quick.rows[columns].reset_index(drop=True))
    [codes] = public["flags"]
    assert set(quick.flags["code"]) <= set(codes)
    assert public.attrs == {
        "format": kind,
        "notes": list(quick.summary.notes),
        "warnings": list(quick.summary.warnings),
        "rejects": quick.rejects[["source_part", "source_line", "reason"]].to_dict("records"),
    }


def test_read_log_refuses_a_file_in_the_same_words(read_inbox, tmp_path):
    (tmp_path / "inbox").mkdir()
    (tmp_path / "inbox/log.csv").write_text("vessel,Local time,Sea (m)\nSwan,2024-03-15 06:00,1\n")
    with pytest.raises(InputError) as quick:
        read_inbox("log.csv")
    with pytest.raises(InputError) as public:
        flows.read_log(tmp_path / "inbox/log.csv")
    assert str(public.value) == str(quick.value)
