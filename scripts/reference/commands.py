"""Every command and option, from the command line's own definition."""

import inspect
from collections.abc import Iterator

from cyclopts import App, Argument

from hindsea.cli.app import build_app

from .markdown import code, page, section, table


def commands_page() -> str:
    app = build_app()
    return page(
        "Commands",
        "`hindsea COMMAND --help` prints the same.",
        app.help.strip(),
        *(_command(words, command) for words, command in _commands(app, "hindsea")),
    )


def _commands(app: App, words: str) -> Iterator[tuple[str, App]]:
    if app.default_command:
        yield words, app
    for name in app:
        if not name.startswith("-"):
            yield from _commands(app[name], f"{words} {name}")


def _command(words: str, command: App) -> str:
    arguments = command.assemble_argument_collection(
        default_parameter=build_app().default_parameter, parse_docstring=True
    )
    summary = inspect.cleandoc(command.help).partition("\n\nParameters\n")[0]
    rows = [(code(*each.names), _takes(each), _default(each), each.parameter.help or "") for each in arguments]
    return section(words, summary, table(("argument", "takes", "default", "meaning"), rows))


def _takes(argument: Argument) -> str:
    return code(*argument.get_choices() or ())


def _default(argument: Argument) -> str:
    if argument.required:
        return "required"
    default = argument.field_info.default
    shown = "" if default in (None, (), inspect.Parameter.empty) or isinstance(default, bool) else code(str(default))
    return ", else ".join(filter(None, [code(*(f"${name}" for name in argument.parameter.env_var or ())), shown]))
