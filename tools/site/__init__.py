"""The README, notebooks, results and manual as linked HTML pages that need no network."""
