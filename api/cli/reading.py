"""The flags that say how to read a SCENARIO, which every command with one takes."""

import functools
import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from orgcast.cli import options
from orgcast.cli.terminal import pairs
from orgcast.scenarios.errors import InputError

if TYPE_CHECKING:
    from orgcast.scenarios.schema import Scenario


@dataclass(frozen=True)
class ReadingFlags:
    """A command gets these flags by having a parameter `reading`."""

    changes: options.Changes = None
    columns: options.Columns = None
    encoding: options.Encoding = None
    ignore_resources: options.IgnoreResources = False

    def keywords(self) -> dict[str, Any]:
        """As `orgcast.load` takes them."""
        mappings = {
            "changes": pairs("--set", self.changes),
            "columns": pairs("--column", self.columns),
        }
        return vars(self) | mappings

    def load(self, source: str) -> "Scenario":
        from orgcast.functions.files import load

        return load(source, **self.keywords())


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer a command's `reading` as the flags that make it up."""
    own, flags = inspect.signature(command), inspect.signature(ReadingFlags).parameters
    if "reading" not in own.parameters:
        return command

    @functools.wraps(command)
    def run(**given: Any) -> None:
        reading = ReadingFlags(**{name: given.pop(name) for name in flags})
        command(reading=reading, **given)

    shown = [
        parameter
        for name, declared in own.parameters.items()
        for parameter in (flags.values() if name == "reading" else [declared])
    ]
    run.__signature__ = own.replace(parameters=shown)  # type: ignore[attr-defined]
    return run


@contextmanager
def blaming(source: str) -> Iterator[None]:
    """Name the file in an error about one of its keys that is only found after loading."""
    try:
        yield
    except InputError as error:
        raise error.in_file(source) if error.problems[0].path else error from None
