"""How a claim is declared, which cases it is run on, and how each case is judged."""
