"""An invented town as an OpenStreetMap file. Positions are km east and north of the dock.

D(0,1) ---- Ring Road ---- C(2,1)
 |                          |           One Way Street runs only from B to E.
A(0,0) -- low bridge ----- B(2,0) ====> E(3,0)
                            |           |
                           G(2,-1) --- F(3,-1)          Island Lane, at (6,0), joins nothing.
"""

import math

import osmium
from osmium.osm.mutable import Node, Way

LON, LAT = 10.0, 50.0
KM_PER_DEGREE = 111.195
BRIDGE_HEIGHT_M, BRIDGE_LIMIT_T = 3.0, 7.5
TOWN = "Testheim"

CORNERS = {"A": (0, 0), "B": (2, 0), "C": (2, 1), "D": (0, 1), "E": (3, 0), "F": (3, -1), "G": (2, -1)}
CORNERS |= {"bridge west": (0.9, 0), "bridge east": (1.1, 0), "island": (6, 0), "island end": (6.5, 0)}
CORNERS |= {"river south": (1, -1.5), "river north": (1, 1.5)}
CORNERS |= {"lake 1": (4, 0.4), "lake 2": (5, 0.4), "lake 3": (5, 1), "lake 4": (4, 1)}
ROAD = {"highway": "secondary", "maxspeed": "50"}
LIMITS = {"maxheight": f"{BRIDGE_HEIGHT_M}", "maxweight": f"{BRIDGE_LIMIT_T}"}
WAYS = [
    (["A", "bridge west"], ROAD | {"name": "High Street"}),
    (["bridge west", "bridge east"], ROAD | LIMITS | {"name": "High Street"}),
    (["bridge east", "B"], ROAD | {"name": "High Street"}),
    (["A", "D", "C", "B"], ROAD | {"name": "Ring Road"}),
    (["B", "E"], ROAD | {"name": "One Way Street", "oneway": "yes"}),
    (["E", "F", "G", "B"], ROAD | {"name": "Back Lane"}),
    (["island", "island end"], ROAD | {"name": "Island Lane"}),
    (["river south", "river north"], {"waterway": "river", "name": "Test River"}),
    (["lake 1", "lake 2", "lake 3", "lake 4", "lake 1"], {"natural": "water"}),
]
HOUSES = {
    (1.5, 0.01): ("High Street", "12"),
    (1.8, 0.01): ("High Street", "20"),
    (1, 1.01): ("Ring Road", "7"),
}


def lon_lat(east, north):
    lon = LON + east / (KM_PER_DEGREE * math.cos(math.radians(LAT)))
    return round(lon, 6), round(LAT + north / KM_PER_DEGREE, 6)


def write_tiny_map(folder):
    path = folder / "testheim.osm.pbf"
    number = {corner: index for index, corner in enumerate(CORNERS, start=1)}
    places = [(at, {}) for at in CORNERS.values()] + [((1.5, 0.5), {"place": "town", "name": TOWN})]
    for at, (street, house) in HOUSES.items():
        places.append((at, {"addr:street": street, "addr:housenumber": house, "addr:city": TOWN}))
    with osmium.SimpleWriter(path, overwrite=True) as writer:
        for index, (at, tags) in enumerate(places, start=1):
            writer.add_node(Node(id=index, version=1, location=lon_lat(*at), tags=tags))
        for index, (corners, tags) in enumerate(WAYS, start=1):
            writer.add_way(Way(id=index, version=1, nodes=[number[corner] for corner in corners], tags=tags))
    return path
