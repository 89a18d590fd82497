from hindsea import flows


def test_a_new_remark_is_kept_beside_other_files_remarks_and_undoes_no_correction(yard, hindsea):
    def swan(remark):
        return yard.log(count=6, sea_height_m={2: 4.0}, remarks={1: "=Clocks on", 2: remark, 3: "Gone later"})

    first = swan("Heavy rolling").read_text()
    again = swan("Lashing parted").read_text().replace("Gone later", "")
    header, *rows = first.splitlines()
    correction = f"{header}\n{rows[2].replace(',4.0,', ',3.0,').replace('Heavy rolling', 'Sea corrected')}\n"
    radar = "vessel,time,Hm0 (m)\nSHIP1,2020-03-01T06:00Z,2.1\n"
    yard.arrive({"inbox/log.csv": first}, {"inbox/correction.csv": correction, "inbox/radar.csv": radar})
    log = yard.write("inbox/log.csv", again)
    yard.run()
    assert yard.rows("SELECT sea_height_m, remarks FROM observations WHERE remarks NOTNULL ORDER BY time_utc, 1") == [
        (2, "=Clocks on"),
        (None, "=Clocks on"),
        (3, "Lashing parted | Sea corrected"),
    ]

    printed = hindsea("check", log, "--format", "csv")
    assert [row["remarks"] for row in printed.csv()][:3] == ["", "'=Clocks on", "Lashing parted"]
    read_back = flows.read_log(yard.write("back.csv", printed.out), workspace=yard.root)
    assert read_back["remarks"].dropna().tolist() == ["=Clocks on", "Lashing parted"]
