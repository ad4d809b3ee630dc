"""The bases of what users keep: rules, polynomials, tables and verdicts."""

from functools import cached_property
from typing import Any, ClassVar

from paperlib.core.pickling import pickled_by_name


@pickled_by_name
class Stored:
    """Pickled without its caches, and with each private field under the public name that `_stored_as` gives it.

    Keep every mpf in a cache: mpmath 1.4 rounds one to the global precision when it is unpickled.
    """

    _stored_as: ClassVar[dict[str, str]] = {}

    def __getstate__(self) -> dict[str, Any]:
        return {self._stored_as.get(name, name): value for name, value in self._without_caches(vars(self)).items()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Older pickles use the private names themselves."""
        fields = {public: private for private, public in self._stored_as.items()}
        vars(self).update(self._without_caches({fields.get(name, name): value for name, value in state.items()}))

    def _without_caches(self, fields: dict[str, Any]) -> dict[str, Any]:
        items = fields.copy().items()  # another thread may be filling a cache
        return {name: value for name, value in items if not isinstance(getattr(type(self), name, 0), cached_property)}


class Immutable(Stored):
    """Immutable, and compared by content."""

    def _set(self, **fields: Any) -> None:
        vars(self).update(fields)

    def __setattr__(self, name: str, value: Any = None) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable: {name} cannot be changed")

    __delattr__ = __setattr__

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other.__getstate__() == self.__getstate__()

    def __hash__(self) -> int:
        return hash(frozenset(self.__getstate__().items()))
