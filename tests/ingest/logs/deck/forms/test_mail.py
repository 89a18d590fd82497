"""Mails, with the report in the text or attached."""

import io
import struct
import zipfile
from email.message import EmailMessage

import pytest

from hindsea.models.core.errors import InputError

REPORT = "Vessel: Swan\nDate: 15 Mar 2024 1000 UTC\nPosition: 35°12.0'S 017°30.0'E\nSea: 3 m\n"
READ = {"lat": -35.2, "lon": 17.5, "sea_height_m": 3}
TABLE = "Time (UTC),Lat,Lon,Sea (m)\n2024-03-15 10:00,-35.2,17.5,3\n"
BBXX = "BBXX XXXX1 15104 99352 30175 41598 72430 10180 22263 20806"
HTML = """<html><head><style>p {margin: 0}</style><script>Sea: 9 m</script></head><body><table><tr><td>
<p>Dear&nbsp;Sirs,</p><img src="https://example.invalid/logo.png"><table>
<tr><td colspan=4><p><b>NOON REPORT</b></p></td></tr>
<tr><td><p>Vessel</p></td><td><p>Swan</p></td><td><p>Date</p><p>(UTC)</p></td><td><p>15 Mar
 2024 1000</p></td></tr><tr><td rowspan=2>Position<td>35&deg;12.0'S<tr><td>017&#176;30.0'E
<tr><td>Sea</td><td>3&nbsp;m</td></tr></table></td></tr></table>
<blockquote>Date: 14 Mar 2024 1000 UTC<br>Sea: 8 m</blockquote></body></html>"""


def mail(
    text="Please see attached.", subject="Noon report", sent="Sat, 16 Mar 2024 05:42:00 +0000", attached=(), **options
):
    message = EmailMessage()
    message["From"], message["To"], message["Date"], message["Subject"] = (
        "master@example.invalid",
        "ops@example.invalid",
        sent,
        subject,
    )
    message.set_content(text, **options)
    for name, content in attached:
        if isinstance(content, EmailMessage):
            message.add_attachment(content)
        else:
            message.add_attachment(content, maintype="application", subtype="octet-stream", filename=name)
    return message


def outlook(texts, attachments=()):
    """An Outlook message with text or bytes by property, laid out as [MS-OXMSG] and [MS-CFB] have it."""

    def storage(properties, header):
        streams, table = {}, header
        for number, value in properties.items():
            kind, content = (0x1F, value.encode("utf-16-le")) if isinstance(value, str) else (0x102, value)
            streams[f"__substg1.0_{number:04X}{kind:04X}"] = content
            table += struct.pack("<HHIII", kind, number, 6, len(content), 0)
        return streams | {"__properties_version1.0": table}

    root = storage(texts, struct.pack("<8x4I8x", 0, len(attachments), 0, len(attachments)))
    for index, (name, content) in enumerate(attachments):
        root[f"__attach_version1.0_#{index:08X}"] = storage({0x3707: name, 0x3701: content}, bytes(8))
    none, end = 0xFFFFFFFF, 0xFFFFFFFE
    entries, small, small_chain = [["Root Entry", 5, none, none, 0, 0]], bytearray(), []

    def add(children, parent):
        link = (entries[parent], 3)
        for name in sorted(children, key=lambda name: (len(name), name.upper())):
            link[0][link[1]] = index = len(entries)
            entries.append([name, 1 if isinstance(children[name], dict) else 2, none, none, 0, 0])
            link = (entries[index], 2)
            if isinstance(content := children[name], dict):
                add(content, index)
            else:
                entries[index][4:], count = [len(small_chain), len(content)], -(-len(content) // 64)
                small_chain.extend([*range(len(small_chain) + 1, len(small_chain) + count), end])
                small.extend(content.ljust(count * 64, b"\0"))

    add(root, 0)
    entries[0][5] = len(small)
    chain, sectors = [0xFFFFFFFD], b""

    def write(content):
        nonlocal sectors
        start, count = len(chain), -(-len(content) // 512)
        chain.extend([*range(start + 1, start + count), end])
        sectors += bytes(content).ljust(count * 512, b"\0")
        return start

    entries[0][4] = write(small)
    small_table = write(struct.pack(f"<{len(small_chain)}I", *small_chain).ljust(512, b"\xff"))
    directory = write(b"".join(struct.pack("<64sHBB3I36xIQ", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, none, right, child, start, size) for name, kind, right, child, start, size in entries))  # fmt: skip
    header = struct.pack(
        "<8s16x5H10x9I",
        b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
        0x3E,
        3,
        0xFFFE,
        9,
        6,
        1,
        directory,
        0,
        4096,
        small_table,
        1,
        end,
        0,
        0,
    )
    return header.ljust(512, b"\xff") + struct.pack(f"<{len(chain)}I", *chain).ljust(512, b"\xff") + sectors


def zipped(name, content):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr(name, content)
    return packed.getvalue()


def alternative():
    message = mail("Vessel\n\nSwan\n")
    message.add_alternative(HTML, subtype="html")
    return message


FORWARD = f"FYI\n\n-----Original Message-----\nFrom: master@example.invalid\nSent: 16 March 2024 05:42\nSubject: Noon\n\n{REPORT}"
MAILS = {
    "base64": (mail(REPORT, cte="base64", charset="cp1252"), "body"),
    "quoted-printable": (mail(REPORT, cte="quoted-printable"), "body"),
    "html": (mail(HTML, subtype="html"), "body"),
    "alternative": (alternative(), "body"),
    "a table in html": (mail("<p>MV Swan</p><table><tr><th>" + TABLE.replace(",", "<td>").replace("\n", "<tr><td>"), subtype="html"), "body"),
    "forwarded": (mail(FORWARD, "FW: Noon", cte="8bit"), None),
    "below a quotation": (mail(f"On 14 March 2024, Ops wrote:\n> Send your noon report.\n\n{REPORT}", "RE: Noon", cte="8bit"), None),
    "ship in the subject": (mail(subject="MV Swan noon 15 Mar 2024", attached=[("log.csv", TABLE.encode()), ("logo.png", b"\x89PNG")]), "log.csv"),
    "zip": (mail(attached=[("../a.zip", zipped("noon.txt", REPORT))]), "a.zip/noon.txt"),
    "mail in a mail": (mail(attached=[("", mail(REPORT, cte="base64"))]), "mail.eml/body"),
    "msg": (outlook({0x37: "Noon", 0x1000: REPORT}), "body"),
    "msg in html": (outlook({0x37: "Noon", 0x1013: HTML.encode()}), "body"),
    "msg with a file": (outlook({0x37: "MV Swan", 0x1000: "Attached."}, [("log.csv", TABLE.encode())]), "log.csv"),
}  # fmt: skip


@pytest.mark.parametrize("kind", MAILS)
def test_a_mail_gives_its_report_and_nothing_else(inbox, values, kind):
    content, part = MAILS[kind]
    read = inbox.read(bytes(content), "mail")
    assert (read["vessel"], read.times, read["source_part"]) == (["Swan"], ["2024-03-15 10:00"], [part])
    assert (values(read), len(read.rejects), read.warnings) == (READ, 0, "")


def test_the_headers_around_a_coded_report_make_no_rejects(case):
    read = case("bbxx-in-mail-2024-03.txt")
    assert (read["vessel"], read.times, len(read.rejects)) == (
        ["XXXX1"] * 2,
        ["2024-03-05 12:00", "2024-03-05 18:00"],
        0,
    )
    assert (read["wind_speed_kn"], read["sea_height_m"], read["source_line"]) == ([30, 35], [3, 3.5], [5, 11])


def test_a_noon_report_with_a_coded_one_at_its_foot_gives_both(inbox):
    read = inbox.read(bytes(mail(f"{REPORT}Max roll: 14\n\n{BBXX}=\nRegards\n")), "mail.eml")
    assert (read["vessel"], read["roll_max_deg"], len(read.rejects)) == (["XXXX1", "Swan"], [None, 14], 0)


@pytest.mark.parametrize(
    ("date", "day"), [("05/03/2024", "2024-03-05"), ("03/05/24", "2024-03-05"), ("29 Feb", "2024-02-29")]
)
def test_the_day_of_mailing_completes_a_date(inbox, date, day):
    content = mail(f"Vessel: Swan\nDate: {date} 1000 UTC\nSea: 3 m\n", sent="Wed, 6 Mar 2024 05:42:00 +0000")
    read = inbox.read(bytes(content), "mail.eml")
    assert read.times == [f"{day} 10:00"]
    assert f"taken as {day}, since the mail was sent on 2024-03-06" in read.warnings


def test_a_summary_of_an_attached_report_is_no_second_report_unless_it_differs(inbox):
    attached = [("noon.txt", f"{REPORT}Max roll: 14\n".encode())]
    read = inbox.read(bytes(mail(f"{REPORT}Remarks: Hove to.", attached=attached)), "mail.eml")
    assert (read["roll_max_deg"], read["remarks"]) == ([14], ["Hove to."])
    assert inbox.read(bytes(mail(REPORT.replace("3 m", "8 m"), attached=attached)), "mail.eml")["sea_height_m"] == [
        8,
        3,
    ]


def test_a_report_that_a_reply_quotes_is_not_read_again(inbox):
    read = inbox.read(bytes(mail(FORWARD.replace("FYI", "Thank you."), "RE: Noon")), "mail.eml")
    assert read.rows.empty
    assert "quoted in a reply" in read.warnings


def test_a_table_whose_remark_quotes_a_mail_is_read_to_its_end(inbox):
    rows = [
        "2024-03-14 10:00,2,",
        '2024-03-15 10:00,3,"Asked:\n-----Original Message-----\nCheck P2"',
        "2024-03-16 10:00,8,",
    ]
    assert inbox.read("\n".join(["MV Swan", "Time (UTC),Sea (m),Remarks", *rows]))["sea_height_m"] == [2, 3, 8]


def test_an_attachment_that_is_no_log_is_named_and_one_that_is_ambiguous_is_a_reject(inbox):
    attached = [
        ("survey.pdf", b"%PDF-1.4"),
        ("crew.txt", b"Nothing to report."),
        ("log.csv", TABLE.replace("2024-03-15", "05/03/2023").encode()),
    ]
    read = inbox.read(bytes(mail(REPORT, attached=attached)), "mail.eml")
    assert (len(read.rows), read.rejects["source_part"].tolist()) == (1, ["log.csv"])
    assert "survey.pdf, crew.txt" in read.warnings


def nested(depth):
    return mail(attached=[("", nested(depth - 1))]) if depth else mail(REPORT)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (mail("Vessel: Swan\nTime: 1000 UTC\nSea: 3 m\n"), "no dates"),
        (
            mail("Vessel: Swan\nDate: 05/06/2024 1000 UTC\nSea: 3 m\n", sent="Sun, 9 Jun 2024 05:42:00 +0000"),
            "day or the month first",
        ),
        (mail(attached=[("noon.pdf", b"%PDF-1.4")]), "no report in its text.*noon.pdf"),
        (bytes(mail(attached=[("log.csv", TABLE.encode() * 9)]))[:-200], "cut short"),
        (nested(3), "more than 3 deep"),
        (mail(attached=[(f"{number}.txt", b"a") for number in range(201)]), "parts, and the limit is 200"),
        (outlook({0x1000: REPORT})[:-600] + "__substg1.0_".encode("utf-16-le"), "cannot be opened as a mail"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_mail_with_no_sound_report_is_refused_with_the_cause(inbox, content, cause):
    with pytest.raises(InputError, match=cause):
        inbox.read(bytes(content), "mail.eml")
