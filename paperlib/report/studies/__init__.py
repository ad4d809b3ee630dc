"""The tables and figures of the notebooks that go beyond the paper, one module a notebook."""
