"""The ways in which a page can fail to be true."""


class PageError(Exception):
    """Its message completes the sentence "The LaTeX ..."."""


class UnreadableError(PageError):
    """The reader cannot tell what the page says. That shows nothing about the paper."""

    def __init__(self, reason: object) -> None:
        super().__init__(f"cannot be read: {reason}")


class UndefinedError(PageError):
    """The page asks for a value that does not exist."""

    def __init__(self, reason: str) -> None:
        super().__init__(f"is undefined: {reason}")


class FalseError(PageError):
    """The page says something that is not so."""

    def __init__(self, reason: str) -> None:
        super().__init__(f"is false: {reason}")


class MisfitError(PageError):
    """A printed term is not the term of its run that belongs in its place."""

    def __init__(self, place: int, count: int) -> None:
        super().__init__(f"has a run of {count} terms whose term {place} is not the one printed")
