"""The figures. The paper has none: all are this project's."""
