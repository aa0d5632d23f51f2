"""What is on the ground: map extracts, towns, coasts and borders, and where an address is."""
