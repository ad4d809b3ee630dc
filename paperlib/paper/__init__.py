"""The reproduction: the paper's experiment, tables, equations and claims."""

from paperlib.paper.experiment import Experiment
from paperlib.paper.ledger import verify
from paperlib.paper.reproduction import equation, table

__all__ = ["Experiment", "equation", "table", "verify"]
