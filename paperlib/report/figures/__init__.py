"""The figures, one module a topic. The paper has none: they are this project's."""
