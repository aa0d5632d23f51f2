"""Long work in worker processes, and what they run."""
