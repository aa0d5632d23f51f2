"""What the pages of studies share."""
