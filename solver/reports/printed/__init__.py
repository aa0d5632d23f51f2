"""The printable report: one HTML file with inline SVG, which needs no network and no script."""
