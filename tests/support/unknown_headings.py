"""Two days' exports of one sheet of stops, under headings that are in no vocabulary."""

MONDAY = (
    b"Wer,Nordwert,Ostwert,Wieviel,Wo,Obacht,Ab wann,Bis wann\n"
    b"Bakery,52.401,4.933,4,12 Mill Lane,Rear gate only,08:00,12:00\n"
    b"Florist,52.331,4.878,6,3 Canal Street,,09:00,14:00\n"
)
TUESDAY = (
    b"Wieviel,Wer,Ostwert,Nordwert,Obacht,Wo,Bis wann,Ab wann\n"
    b"5,Grocer,4.890,52.369,Ring twice,7 Dyke Road,11:00,07:00\n"
    b"2,Bakery,4.933,52.401,,12 Mill Lane,12:00,08:00\n"
)
COLUMNS = {
    "Wer": "id",
    "Nordwert": "lat",
    "Ostwert": "lon",
    "Wieviel": "quantity",
    "Wo": "address",
    "Obacht": "notes",
    "Ab wann": "opens",
    "Bis wann": "closes",
}


def mapping(**changes):
    """As the JSON file has it."""
    return {
        "format": 1,
        "sheets": [{"name": "monday", "table": "stops", "columns": COLUMNS}],
        "dock": {"id": "dock", "lat": 52.39, "lon": 4.84},
        "fleet": [{"id": "van", "count": 2, "capacity": 10, "cost_per_km": 1}],
        "windows": "firm",
    } | changes
