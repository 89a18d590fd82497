from pathlib import Path

from ..options import FormatOption, WorkspaceOption
from ..output import say, show_frame
from ..summary import account, count

_LISTED = 20
"""Values that are left out, for each flag and column. More would bury the warnings."""


def command(file: Path, /, *, workspace: WorkspaceOption = Path(), style: FormatOption = "table") -> None:
    """Show a log's rows as a run would read them. Nothing is stored.

    Parameters
    ----------
    file
        A log in any format that Hindsea reads. How it was understood goes to standard error.
    """
    from ...flows.commands.check import check
    from ...ingest.logs.log import UnreadableLogError
    from ...models.core.errors import InputError
    from ...models.logs.flags import FLAGS

    try:
        checked = check(file, workspace)
    except UnreadableLogError as error:
        raise InputError(f"{error}\n\nA mapping to start from:\n\n{error.starting_mapping}") from None
    rows = checked.observations
    show_frame(rows.dropna(axis=1, how="all") if style == "table" and len(rows) else rows, style)

    def place(part: object, line: object) -> str:
        return f"{file.name}{f', {part},' if isinstance(part, str) else ''} line {line}"

    say(f"{file.name}: {checked.summary.format}.")
    for note in checked.summary.notes:
        say(note)
    for warning in (*checked.warnings, *checked.summary.warnings):
        say(f"Warning: {warning}")
    for reject in checked.rejects.itertuples():
        say(f"Rejected: {place(reject.source_part, reject.source_line)}: {reject.reason}")
    wrong = checked.flags[checked.flags["severity"] == "wrong"].fillna({"detail": ""})
    listed = wrong.groupby(["code", "column_name"]).head(_LISTED)
    for flag in listed.itertuples():
        why = f"{FLAGS[str(flag.code)].meaning} {flag.detail}".strip()
        say(f"Left out: {place(flag.source_part, flag.source_line)}, {flag.column_name}: {why}")
    if more := len(wrong) - len(listed):
        say(f"Left out, and not listed: {count(more, 'more value')} of the same kinds. The column `flags` marks them.")
    higher = checked.flags.dropna(subset="could_be").sort_values("could_be", ascending=False, kind="stable")
    for flag in higher.drop_duplicates(["code", "column_name"]).itertuples():
        where = f"{place(flag.source_part, flag.source_line)}, {flag.column_name}"
        say(f"Highest in doubt: {where} could be {flag.could_be:.3g}. {flag.detail}")
    for (code, severity), flags in checked.flags.groupby(["code", "severity"]):
        say(f"Flag {code} ({severity}) on {count(flags['report_id'].nunique(), 'report')}: {FLAGS[str(code)].meaning}")
    if checked.repeats:
        say(f"{count(checked.repeats, 'report')} repeating another in every value: shown, and counted, once.")
    say(f"{account([checked.summary])}.")
