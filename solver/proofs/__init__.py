"""Quick proofs that no plan exists."""
