"""One polynomial: arithmetic, difference tables, the interpolant, classical formulas, fits and rules."""
