"""The papers' own algorithms, on shared decoders and operators. None of them uses the search."""
