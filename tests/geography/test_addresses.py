import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import osmium
import pytest
from osmium.osm.mutable import Node

from dashboard.data.address_work import typed_position
from solver import load_case
from solver.case.problems import InputError
from solver.files.cases.load import open_files
from solver.files.drafts.unplaced import unplaced_sites
from solver.geography import addresses, nominatim
from solver.geography.addresses import find_addresses
from solver.geography.extract import open_extract
from solver.geography.towns import Town
from tests.support.command import crossdock
from tests.support.tiny_map import lon_lat, write_tiny_map

HIGH_12, HIGH_20, RING_7 = lon_lat(1.5, 0.01), lon_lat(1.8, 0.01), lon_lat(1, 1.01)
TWINS = [Town("Twin", "US", -95.0, 33.0, 9000), Town("Twin", "DE", 10.5, 50.0, 800)]


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    monkeypatch.setenv("CROSSDOCK_MAPS", str(tmp_path / "maps"))
    monkeypatch.setattr(nominatim, "cache_folder", lambda name: tmp_path / name)
    monkeypatch.setattr(addresses, "towns_named", lambda name: TWINS * (name == "Twin"))


@pytest.fixture
def extract(tmp_path):
    return open_extract(write_tiny_map(tmp_path))


@pytest.fixture
def server(monkeypatch):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            mock.asked.append((parse_qs(urlsplit(self.path).query)["q"][0], self.headers["User-Agent"]))
            self.send_response(mock.status)
            self.end_headers()
            self.wfile.write(json.dumps(mock.reply).encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as mock:
        parts = {"house_number": "3", "road": "Mill Road", "town": "Testheim"}
        mock.reply = [{"lon": "10.1", "lat": "50.1", "display_name": "3, Mill Road", "address": parts}]
        mock.asked, mock.status, mock.pauses = [], 200, []
        mock.url = f"http://127.0.0.1:{mock.server_port}"
        monkeypatch.setattr(nominatim, "PAUSE_S", 1000)
        monkeypatch.setattr(nominatim.time, "sleep", mock.pauses.append)
        threading.Thread(target=mock.serve_forever, args=(0.01,), daemon=True).start()
        yield mock
        mock.shutdown()


def outcomes(texts, *sources, **options):
    found, failures = find_addresses(list(texts), *sources, **options)
    assert not failures
    return {text: (match.exactness, match.best and match.best.point) for text, match in found.items()}


def test_addresses_are_found_however_they_are_written_and_doubts_are_told(extract):
    expected = {
        "High Street 12, Testheim": ("house", HIGH_12),
        "12 HIGH ST., 99999 Testheim": ("house", HIGH_12),
        "20 b High Street Testheim": ("house", HIGH_20),
        "Flat 3, 7 Ring Rd, Testheim": ("house", RING_7),
        "Hihg Street 12, Testheim": ("house, doubtful", HIGH_12),
        "High Street 12, Otherton": ("house, doubtful", HIGH_12),
        "12 High Street North, Testheim": ("house, doubtful", HIGH_12),
        # 20 is the nearest number.
        "High Street 22, Testheim": ("street", HIGH_20),
        "Mill Road 3, Testheim": ("town", lon_lat(1.5, 0.5)),
        "Mill Road 3, Otherton": ("none", None),
        "": ("none", None),
    }
    assert outcomes(expected, extract) == expected


def test_one_address_in_two_towns_is_ambiguous_until_its_town_or_postcode_is_given(tmp_path):
    houses = {(10.0, 50.0): ("Aburg", "11111"), (10.2, 50.0): ("Bdorf", "22222")}
    with osmium.SimpleWriter(tmp_path / "two.osm.pbf") as writer:
        for number, (at, (town, postcode)) in enumerate(houses.items(), 1):
            tags = {"street": "Müllerstraße", "housenumber": "5-9", "city": town, "postcode": postcode}
            writer.add_node(Node(id=number, location=at, tags={f"addr:{k}": v for k, v in tags.items()}))
    expected = {
        "Muellerstr. 7": ("house, ambiguous", (10.0, 50.0)),
        "Müller Strasse 7, Bdorf": ("house", (10.2, 50.0)),
        "mullerstr 5, 22222": ("house", (10.2, 50.0)),
        "Müllerstraße 5, 22223 Bdorf": ("house, doubtful", (10.2, 50.0)),
        # 6 is across the road from 5-9.
        "Müllerstraße 6, Aburg": ("street", (10.0, 50.0)),
    }
    assert outcomes(expected, open_extract(tmp_path / "two.osm.pbf")) == expected


def test_of_two_towns_of_one_name_that_near_the_other_sites_comes_first():
    assert outcomes(["1 Elm Way, Twin"], near=[HIGH_12, RING_7]) == {
        "1 Elm Way, Twin": ("town", (10.5, 50.0))
    }


def test_the_server_is_asked_only_what_the_map_leaves_open_slowly_and_once(extract, server):
    expected = {
        "High Street 12": ("house", HIGH_12),
        "Mill Rd 3, Testheim": ("house", (10.1, 50.1)),
        "Mill Road 4, Testheim": ("house, doubtful", (10.1, 50.1)),
    }
    for _ in range(2):
        assert outcomes(expected, extract, server.url) == expected

    assert [text for text, _ in server.asked] == list(expected)[1:]
    assert all(agent.startswith("CrossdockPlanner/") for _, agent in server.asked)
    assert server.pauses == [pytest.approx(nominatim.PAUSE_S, rel=0.1)]


@pytest.mark.parametrize(
    ("status", "reply", "fault"),
    [(429, [], "is busy"), (404, [], "does not answer as"), (200, [{"lat": 1}], "does not answer as")],
)
def test_a_failing_server_is_named_and_left_alone_and_the_town_is_offered(
    extract, server, status, reply, fault
):
    server.status, server.reply = status, reply
    url = server.url.replace("//", "//me:secret@")
    found, (failure,) = find_addresses(["Mill Road 3, Testheim", "Mill Road 4, Testheim"], extract, url)

    assert f"{server.url} {fault}" in failure.message
    assert len(server.asked) == 1
    assert [match.exactness for match in found.values()] == ["town", "town"]


@pytest.mark.parametrize(
    "sheet",
    [
        "Name,Address,Pallets\nAldo,High Street 12,2\nAldo,Ring Road 7,3",
        "Customer,Street,Number,Quantity\nA,High Street,12,2\nB,Ring Road,7,3",
        "Shop,House no,Street name,Quantity\nA,12,High Street,2\nB,7,Ring Road,3",
        "No,Street,Quantity\n1,High Street 12,2\n2,Ring Road 7,3",
        "Address\nHigh Street 12\nRing Road 7",
    ],
)
def test_a_sheet_of_addresses_is_read_as_stops(sheet):
    draft = open_files({"monday.csv": sheet.encode()}).read({})[1]

    assert list(unplaced_sites(draft).values()) == ["High Street 12", "Ring Road 7"]
    assert len(draft.tables["orders"]) == 2


def test_pasted_coordinates_are_told_from_addresses():
    for text in ("50.5, 10.25", "(50,5; 10,25)", "50°30'N 10°15'E"):
        assert typed_position(text) == (10.25, 50.5)
    assert typed_position("High Street 12") is typed_position("Ringweg 7") is None
    with pytest.raises(InputError, match="latitude first"):
        typed_position("120.5, 10.0")


def test_the_command_line_plans_only_from_matches_that_are_settled(tmp_path):
    case, located, again = tmp_path / "monday", tmp_path / "located", tmp_path / "again.xlsx"
    case.mkdir()
    (case / "vehicles.csv").write_text("id,count,capacity\nvan,1,10")
    (case / "stops.csv").write_text("id,address,quantity\ndock,7 Ring Rd,\nA,12 High St,2\nB,22 High St,3")
    tiny_map = write_tiny_map(tmp_path)
    assert "crossdock locate" in crossdock("solve", case).stderr

    assert "2 house; 1 street" in crossdock("locate", case, located, "--map", tiny_map).stdout
    sites = (located / "sites.csv").read_text()
    assert str(HIGH_20[0]) in sites
    refused = crossdock("solve", located)
    assert (refused.exit_code, "'B' has no coordinates" in refused.stderr) == (2, True)

    (located / "sites.csv").write_text(sites.replace("22 High St", "20 High St"))
    assert crossdock("locate", located, again, "--map", tiny_map).exit_code == 0
    placed = load_case(again)
    assert [(site.lon, site.lat) for site in placed.sites] == [RING_7, HIGH_12, HIGH_20]
    assert [dict(site.extras)["address match"] for site in placed.sites] == ["house"] * 3
    assert not placed.warnings
