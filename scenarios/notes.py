"""Collects warnings that may apply to many things."""

from orgcast.scenarios.wording import listed

_MOST_NAMED = 5


class Notes:
    """Each message is given once, followed by the first few names that it applies to."""

    def __init__(self) -> None:
        self._names: dict[str, set[str]] = {}

    def add(self, message: str, name: str) -> None:
        self._names.setdefault(message, set()).add(name)

    def warnings(self) -> tuple[str, ...]:
        found = sorted(self._names.items())
        return tuple(
            f"{text}: {listed(sorted(names), _MOST_NAMED, '; ')}." for text, names in found
        )
