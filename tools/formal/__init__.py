"""`make formal`: check the proofs in paperlib/paper/formal, and that they are proofs of the ledger's claims.

`coq` runs Coq. `survey` has it look over each statement and its hypotheses, for all sizes. `tie` has it state a theorem
on a claim's cases, and `terms` evaluates what it prints. `controls` shows that these checks can fail.
"""
