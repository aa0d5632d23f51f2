"""A plan, and the one evaluator that prices it and checks it against the rules."""
