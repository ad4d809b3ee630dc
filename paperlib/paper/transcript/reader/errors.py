"""The ways in which a page can fail to be true."""


class PageError(Exception):
    """Its message is the predicate of a sentence about the page's LaTeX."""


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
    """The terms printed round some dots are not those of one run."""

    def __init__(self, flaw: str) -> None:
        super().__init__(f"has a run with {flaw}")
