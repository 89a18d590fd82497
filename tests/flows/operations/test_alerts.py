import errno
import logging
import os
from collections import Counter
from datetime import UTC, datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest
from filelock import FileLock

from hindsea.flows.alerts.messages import Wording
from hindsea.flows.alerts.news import News
from hindsea.models import InputError
from hindsea.models.settings.comparison import AlertSettings
from hindsea.warehouse.journal import Journal

DESIGN = "[design]\nhs_m = 5.0\nwind_1min_kn = 70\n"


def storm(peak_m):
    """Seas that build to a peak and fall again, with a wind to match."""
    shape = {18: 0.6, 19: 0.85, 20: 1, 21: 0.85, 22: 0.6}
    heights = [round(peak_m * shape.get(step, 0), 2) or 2 + step % 3 / 10 for step in range(41)]
    return {"sea_height_m": heights, "wind_speed_kn": [round(7 * height) for height in heights]}


def taken(receiver):
    messages, receiver.received = receiver.received, []
    return messages


def kinds(receiver):
    return sorted(message["kind"] for message in taken(receiver))


@pytest.fixture(scope="module")
def fleet(yard_at, webhook, tmp_path_factory):
    """Four nights of one fleet, with a rebuild after the second: each night's summary, and the messages sent."""
    yard, nights = yard_at(tmp_path_factory.mktemp("fleet")), []
    yard.voyage(more=DESIGN)

    yard.write("vessels/box.toml", 'name = "BOX"\nlpp_m = 160\nbeam_m = 40\ndepth_m = 12\nhull = "box"')
    point = "[cargo.points]\ntop = { x_from_ap_m = 80, z_above_base_m = 40 }\n"
    design = "[design]\nacceleration_y_ms2 = { top = 1.5 }"
    yard.voyage("bound", f"[condition]\ndraft_m = 8\ngm_m = 8\n{point}{design}", vessel="BOX")
    yard.log("bound.csv", vessel="BOX", **storm(6))

    yard.voyage("spike", DESIGN, vessel="SPIKE")
    calm = storm(0)
    calm["sea_height_m"][20] = 45
    yard.log("spike.csv", vessel="SPIKE", **calm)
    yard.voyage("quiet", vessel="QUIET")
    yard.log("quiet.csv", vessel="QUIET", count=4)
    yard.write("inbox/junk.csv", "this is\nno log")

    with webhook() as hook:

        def night(peak_m):
            yard.log(**storm(peak_m), remarks={20: "Hove to <!channel>"})
            nights.append(SimpleNamespace(summary=yard.run(), messages=taken(hook)))

        night(4.6)
        night(5.25)
        yard.rebuild()
        night(5.3)
        yard.log("bound.csv", vessel="BOX", **storm(6), heading_deg=90, speed_kn=12, sea_from_deg=0, sea_period_s=11)
        night(6.2)
    return SimpleNamespace(yard=yard, nights=nights)


def sent_each_night(fleet, *voyages):
    return [[message for message in night.messages if message["voyage"] in voyages] for night in fleet.nights]


def test_an_exceedance_is_told_once_and_again_only_when_it_grows(fleet):
    [near], [exceeded], [], [worse] = sent_each_night(fleet, "east")
    assert (near["category"], near["kind"], worse["kind"]) == ("weather", "near", "exceeded")
    assert [night.summary.alerts_sent for night in fleet.nights] == [5, 1, 0, 2]
    assert exceeded["subject"] == "Hindsea weather: design value exceeded: SHIP1, voyage east"
    assert "5.25 m logged, against a design value of 5 m (ratio 1.050), on 2020-03-06 00:00 UTC" in exceeded["body"]
    assert "35.0N 40.7W. Source: inbox/log.csv, line 22." in exceeded["body"]
    assert 'Remarks in the log: "Hove to <!channel>"' in exceeded["body"]
    assert "<!channel>" not in exceeded["text"]
    assert set(exceeded) >= {"key", "category", "kind", "workspace", "voyage", "subject", "body", "text"}
    assert exceeded["headers"]["Idempotency-Key"] == exceeded["key"] != near["key"]
    assert (exceeded["path"], exceeded["headers"]["Authorization"]) == ("/s3cret-path", "Bearer s3cret-token")
    assert fleet.yard.one("SELECT count(*), count(sent_utc) FROM alerts WHERE voyage = 'east'") == (3, 3)


def test_a_bound_above_the_design_is_told_as_possible_and_again_when_the_heading_proves_it(fleet):
    [possible], [], [], [proved] = sent_each_night(fleet, "bound")
    assert fleet.nights[0].summary.new_exceedances == 0
    assert possible["subject"] == "Hindsea weather: possible exceedance: BOX, voyage bound"
    assert "Transverse acceleration (top): " in possible["body"]
    assert "That is at the worst heading" in possible["body"]
    assert proved["kind"] == "exceeded"


def test_bad_data_is_not_told_as_bad_weather(fleet):
    first, [], [], [] = sent_each_night(fleet, "spike", "quiet", None)
    messages = {message["kind"]: message for message in first}
    assert {kind: message["category"] for kind, message in messages.items()} == dict.fromkeys(
        ("suspect", "silent", "refused"), "data"
    )
    assert "45 m logged" in messages["suspect"]["body"]
    assert "No report for 222 h, since her last, on 2020-03-01 18:00 UTC" in messages["silent"]["body"]
    assert "inbox/junk.csv" in messages["refused"]["subject"]


def test_the_only_ship_goes_silent_by_the_clock(yard, hook):
    start = (datetime.now(UTC) - timedelta(days=4)).strftime("%Y-%m-%dT%H:00")
    yard.voyage(more="[design]\nhs_m = 9.0\n", departure=f"{start}:00Z")
    yard.log(start=start, count=4)
    yard.run()
    assert kinds(hook) == ["silent"]


def test_a_failed_delivery_is_retried_under_its_key_and_leaks_no_secret(yard, hook, mail, hindsea, caplog):
    caplog.set_level(logging.DEBUG)
    yard.voyage(more=DESIGN, vessel="<b>{{url}}</b>")
    yard.log(vessel="<b>{{url}}</b>", **storm(5.25))
    hook.status, mail.welcome = 503, False
    failed = hindsea("run", "-w", yard.root, "--direct", "--no-reports")
    assert failed.status == 0
    assert "1 alert to webhook: the receiver answered with HTTP status 503" in failed.err
    assert "1 alert to email" in failed.err
    assert hindsea("status", "-w", yard.root, "--format", "json").json()["warehouse"]["alerts_waiting"] == 2
    [first] = taken(hook)
    hook.status = 200
    yard.run()
    [second] = taken(hook)
    assert first == second
    assert "<b>{{url}}</b>" in second["subject"]
    assert "<b>" not in second["text"]
    mail.welcome = True
    yard.run()
    assert taken(hook) == []
    [letter] = taken(mail)
    assert (letter["Subject"], letter["To"]) == (first["subject"], "master@example.org")
    assert letter.get_content_type() == "text/plain"
    assert f"Key: {first['key']}" in letter.get_content()
    assert yard.rows("SELECT channel, tries, failure FROM alerts ORDER BY 1") == [
        ("email", 3, None),
        ("webhook", 2, None),
    ]
    assert "s3cret" not in failed.out + failed.err + caplog.text + second["body"] + repr(yard.views(but=()))
    assert [path for path in yard.root.rglob("*") if path.is_file() and b"s3cret" in path.read_bytes()] == []


def test_runs_that_fail_alike_are_told_once_and_a_killed_one_by_the_next(yard, hook):
    yard.write("hindsea.toml", "[design]\nrisc = 0.01")
    for _ in range(2):
        with pytest.raises(InputError):
            yard.run()
    [failed] = taken(hook)
    assert (failed["category"], 'unknown key "risc"' in failed["body"]) == ("operations", True)
    yard.write("hindsea.toml", "")

    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        yard.run(progress=interrupt)
    yard.run()
    [killed] = taken(hook)
    assert "Run 3" in killed["body"]
    assert "never ended" in killed["body"]


def test_a_failure_that_the_journal_cannot_take_is_told_once_and_shows_in_status(yard, hook, hindsea, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    def fails(reason, *words):
        assert hindsea("run", "-w", yard.root, "--direct", "--no-reports", *words).status == 1
        status = hindsea("status", "-w", yard.root)
        assert (status.status, reason in status.out) == (1, True), status.out
        return [message["key"] for message in taken(hook) if reason in message["body"]]

    yard.write("hindsea.toml", "")
    yard.run()
    with FileLock(yard.root / ".hindsea/lock"):
        [locked] = fails("Another Hindsea command")
        assert fails("Another Hindsea command") == []
        [waited] = fails("still after 0.1 s", "--wait-s", 0.1)
    with monkeypatch.context() as patched:
        patched.setattr(Journal, "append", full)
        patched.setattr(Path, "write_text", full)
        [no_space] = fails("No space left")
    hook.status = 503
    [missing] = fails("no such file", yard.root / "unmounted.csv")
    hook.status = 200
    yard.run()
    # Who had been told of the full disk could not be stored.
    assert {message["key"] for message in taken(hook)} == {no_space, missing}
    assert hindsea("status", "-w", yard.root).status == 0
    sent = yard.rows("SELECT key FROM alerts WHERE sent_utc IS NOT NULL")
    assert sorted(key for (key,) in sent) == sorted([locked, waited, no_space, missing])

    with monkeypatch.context() as patched, pytest.raises(OSError, match="No space"):
        yard.run(progress=lambda doing: "Publishing" in doing and patched.setattr(Journal, "append", full))
    assert kinds(hook) == ["failed"]
    yard.run()
    assert taken(hook) == []
    assert yard.one("SELECT outcome, message FROM runs WHERE run = 3") == ("failed", "No space left on device.")


def test_a_dead_recipient_neither_holds_up_the_others_nor_makes_them_get_an_alert_again(yard, mail):
    def letters():
        return Counter(letter["To"].partition("@")[0] for letter in taken(mail))

    server = f"mailto://ops:s3cret-word@127.0.0.1:{mail.port}"
    os.environ["HINDSEA_ALERT_EMAIL"] = (
        f"{server}/gone@example.org?from=hindsea@example.org&to=mate%2Bsea@example.org&cc=away@example.org"
    )
    mail.unknown = [b"gone@", b"away@"]
    for number in range(5):
        yard.write(f"inbox/junk{number}.csv", "this is\nno log")
    [failure] = yard.run().alert_failures
    assert failure.startswith("5 alerts to email: it did not reach recipient 1 and 3 of the 3")
    assert letters() == {"mate+sea": 5}
    mail.unknown = [b"gone@"]
    yard.run()
    assert letters() == {"away": 5}
    os.environ["HINDSEA_ALERT_EMAIL"] = os.environ["HINDSEA_ALERT_EMAIL"].replace("/gone@example.org", "")
    assert (yard.run().alert_failures, letters()) == ([], {})
    assert yard.one("SELECT count(*), count(sent_utc) FROM alerts") == (5, 5)
    assert b"example.org" not in (yard.root / ".hindsea/journal.jsonl").read_bytes()


def test_alerts_have_rows_with_no_channel_and_the_first_channel_gets_the_news_that_still_stands(yard, hook, hindsea):
    address = os.environ.pop("HINDSEA_ALERT_WEBHOOK")
    yard.voyage(more=DESIGN)
    yard.log(**storm(5.25))
    junk = yard.write("inbox/junk.csv", "this is\nno log")
    yard.run()
    junk.unlink()
    yard.run()
    rows = "SELECT kind, channel, sent_utc IS NOT NULL FROM alerts ORDER BY kind"
    assert yard.rows(rows) == [("exceeded", None, False), ("refused", None, False)]
    assert hindsea("status", "-w", yard.root, "--format", "json").json()["warehouse"]["alerts_waiting"] == 0
    os.environ["HINDSEA_ALERT_WEBHOOK"] = address
    yard.run()
    assert kinds(hook) == ["exceeded"]
    assert yard.rows(rows) == [("exceeded", "webhook", True), ("refused", None, False)]


def test_years_of_history_make_a_few_messages_that_cover_it_all():
    latest = datetime(2020, 1, 1)
    news = [
        News("exceeded", f"key{n}", f"ship {n}", "text", f"v{n}", latest - timedelta(days=20 * n)) for n in range(3000)
    ]
    messages = Wording("fleet", AlertSettings(), simulated=True, latest=latest).compose(reversed(news))
    assert [message.voyage for message in messages] == ["v0", "v1", None]
    assert sorted(key for keys in messages.values() for key in keys) == sorted(piece.key for piece in news)
    rest = list(messages)[-1]
    assert rest.subject == "SIMULATED Hindsea weather: design value exceeded: 2,998 voyages"
    assert "... and 2,978 more." in rest.body


def test_a_first_load_of_many_bad_files_is_capped_and_a_dead_channel_is_not_hammered(yard, hook):
    for number in range(40):
        yard.write(f"inbox/junk{number}.csv", "this is\nno log")
    hook.status = 500
    assert yard.run().alert_failures[0].startswith("6 alerts to webhook")
    assert len(taken(hook)) == 3
    hook.status = 200
    yard.run()
    assert kinds(hook) == ["refused"] * 6


def test_a_name_cannot_add_a_header_to_a_mail():
    [message] = Wording("fleet", AlertSettings()).compose([News("refused", "k", "a\r\nBcc: x@example.org\x1b", "b")])
    assert message.subject.isprintable()


def test_the_test_command_tries_each_channel_and_repeats_no_address(hindsea, hook, tmp_path):
    assert hindsea("alerts", "test", "-w", tmp_path).status == 0
    assert kinds(hook) == ["test"]
    assert not (tmp_path / ".hindsea").exists()
    os.environ.update(HINDSEA_ALERT_WEBHOOK="s3cret", HINDSEA_ALERT_EMAIL="s3cret", HINDSEA_ALERT_BLOCKS="x://s3cret")
    failed = hindsea("alerts", "test", "-w", tmp_path)
    assert (failed.status, failed.out.count("not sent: HINDSEA_ALERT_"), "s3cret" in failed.out) == (1, 3, False)


def test_an_address_in_the_settings_is_refused_with_the_way_out():
    with pytest.raises(ValueError, match="HINDSEA_ALERT_WEBHOOK"):
        AlertSettings.model_validate({"webhook": "x"})


def test_a_design_that_fails_is_told_before_she_sails_and_a_tipping_with_no_figure(yard, hook, repository):
    sections = (repository / "tests/cases/inputs/tipping.toml").read_text().partition("[condition]")[2]
    yard.write("vessels/ship.toml", 'name = "SHIP1"\nlpp_m = 160\n')
    yard.voyage(more=f"[condition]\ndisplacement_t = 50000{sections}")
    yard.run()
    [design] = taken(hook)
    assert design["kind"] == "design"
    assert "Cribbing pressure: no value (the cargo tips), against a limit of 30 kg/cm2." in design["body"]
    yard.log(count=30, roll_max_deg=[3] * 20 + [16] + [3] * 9, roll_period_s=14, pitch_max_deg=1, pitch_period_s=9)
    yard.run()
    told = {message["kind"]: message["body"] for message in taken(hook)}
    assert "design" not in told
    assert "Cribbing pressure: no value (the cargo tips) calculated from the log" in told["exceeded"]
    assert "inf" not in told["exceeded"]
