"""When no plan fits: quick proofs, what blocks a plan, and the smallest change that works."""
