"""The rules that a plan must keep. Each check yields the violations it finds."""
