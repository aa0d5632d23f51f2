"""How large an input may be. Each limit is checked before the memory for it is taken."""

MEGABYTE = 1_000_000

MOST_FILE_BYTES = 200 * MEGABYTE
MOST_UNPACKED_BYTES = 500 * MEGABYTE
MOST_FILES = 200
MOST_SHEET_CELLS = 40_000_000
MOST_ROWS = 200_000
MOST_COLUMNS = 500
MOST_SITES = 6_000
MOST_ORDERS = 100_000
MOST_TRUCKS = 10_000
MOST_TRIPS_A_TRUCK = 1_000
MOST_EXTRA_TRIPS = 4_000
"""Beyond one for each site, where orders are split among trucks."""
