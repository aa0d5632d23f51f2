"""What waits for what, the forward scheduler, and the best times for a plan whose sequences are fixed."""
