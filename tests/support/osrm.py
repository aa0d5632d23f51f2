"""A loopback server that follows OSRM's HTTP protocol, on a map whose right answers are easy to work out.

Roads run east or west first, then north or south. A degree is 100 km. Cars do 60 km/h, and any leg that ends
further east takes one minute more, so the table is not symmetric.
"""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from urllib.parse import parse_qs, urlsplit

LONGEST_ADDRESS = 8192


class RoadServer(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.requests = []
        self.most_table_side, self.most_route_points = 100, 500
        self.islands = set()
        """Points, as (lon, lat), that no road reaches."""
        self.snap_metres = {}
        self.scripted = []
        """(status, body) to send in place of the next answers; None lets one through."""
        self.awake = threading.Event()
        self.awake.set()

    def answer(self, address):
        self.requests.append(address)
        self.awake.wait()
        if self.scripted and (reply := self.scripted.pop(0)):
            return reply
        parts = urlsplit(address)
        service, version, _, coordinates = parts.path.split("/")[-4:]
        points = [tuple(map(float, pair.split(","))) for pair in coordinates.split(";")]
        if len(address) > LONGEST_ADDRESS or version != "v1" or len(points) < 2:
            return _error("InvalidUrl")
        query = {key: value for key, [value] in parse_qs(parts.query).items()}
        return {"table": self._table, "route": self._route}[service](points, query)

    def _table(self, points, query):
        origins, ends = (
            [points[int(i)] for i in query[key].split(";")] for key in ("sources", "destinations")
        )
        if len(origins) * len(ends) > self.most_table_side**2:
            return _error("TooBig")
        reply = {"code": "Ok", "sources": self._waypoints(origins), "destinations": self._waypoints(ends)}
        for annotation in query.get("annotations", "duration").split(","):
            measure = {"duration": seconds, "distance": metres}[annotation]
            reply[f"{annotation}s"] = [
                [None if a != b and {a, b} & self.islands else measure(a, b) for b in ends] for a in origins
            ]
        return 200, reply

    def _route(self, points, query):
        if len(points) > self.most_route_points:
            return _error("TooBig")
        if self.islands & set(points):
            return _error("NoRoute")
        line = [points[0], *(turn for a, b in pairwise(points) for turn in ((b[0], a[1]), b))]
        in_full = (query.get("overview"), query.get("geometries")) == ("full", "geojson")
        geometry = {"type": "LineString", "coordinates": line} if in_full else "_p~iF~ps|U"
        return 200, {"code": "Ok", "routes": [{"geometry": geometry}], "waypoints": self._waypoints(points)}

    def _waypoints(self, points):
        return [{"location": point, "distance": self.snap_metres.get(point, 4.0)} for point in points]


def metres(origin, end):
    return round(100_000 * (abs(origin[0] - end[0]) + abs(origin[1] - end[1])), 1)


def seconds(origin, end):
    return round(0.06 * metres(origin, end) + 60 * (end[0] > origin[0]), 1)


@contextmanager
def running_road_server():
    with RoadServer() as server:
        threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.01}, daemon=True).start()
        try:
            yield server
        finally:
            server.awake.set()
            server.shutdown()


def _error(code):
    return 400, {"code": code, "message": "See the code"}


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        status, reply = self.server.answer(self.path)
        body = reply if isinstance(reply, bytes) else json.dumps(reply).encode()
        # The client may have given up waiting.
        with suppress(ConnectionError):
            self.send_response(status)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, *arguments):
        pass
