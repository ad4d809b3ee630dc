"""The reproduction: the paper's experiment, tables, equations and claims."""
