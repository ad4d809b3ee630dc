"""Execute the notebooks reproducibly, and check that they and results/ are what a fresh run gives."""
