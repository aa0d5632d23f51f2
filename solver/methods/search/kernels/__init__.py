"""The search's compiled part. Nothing here allocates, and nothing here is shared with the evaluator."""
