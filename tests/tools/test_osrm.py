"""Road times from a real osrm-routed, which these tests start on loopback over a made-up town."""

import contextlib
import csv
import http.server
import json
import os
import socket
import ssl
import subprocess
import threading
import time
import urllib.error
import urllib.request
from pathlib import Path

import numpy as np
import pytest
from harness import QUICK, ROOT, refusal, result_of, run, write

OSRM = ROOT / "build/osrm/osrm"
SIDE = 8
STEP = 0.004
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def street_map():
    """A grid in which every other street is one-way."""
    lines = ['<osm version="0.6">']
    for i in range(SIDE * SIDE):
        lat, lon = 48 + STEP * (i // SIDE), 11 + STEP * (i % SIDE)
        lines.append(f'<node id="{i + 1}" version="1" lat="{lat:.4f}" lon="{lon:.4f}"/>')
    grid = np.arange(SIDE * SIDE).reshape(SIDE, SIDE) + 1
    for i, nodes in enumerate([*grid, *grid.T]):
        one_way = "yes" if i % SIDE in (2, 4) else "no"
        lines += [f'<way id="{i + 1}" version="1">', *(f'<nd ref="{node}"/>' for node in nodes)]
        lines.append(
            f'<tag k="highway" v="residential"/><tag k="maxspeed" v="{20 + 3 * i}"/><tag k="oneway" v="{one_way}"/></way>'
        )
    return "\n".join([*lines, "</osm>"])


@pytest.fixture(scope="module")
def town_map(tmp_path_factory):
    path = tmp_path_factory.mktemp("osrm") / "town.osm"
    path.write_text(street_map())
    profile = OSRM / "share/profiles/car.lua"
    for step in [
        ["osrm-extract", "-p", profile, path],
        ["osrm-contract", path.with_suffix(".osrm")],
    ]:
        subprocess.run(
            [OSRM / "bin" / step[0], "-t", "1", *step[1:]], check=True, capture_output=True
        )
    return path.with_suffix(".osrm")


@contextlib.contextmanager
def osrm_routed(town_map, table_size):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = ["-i", "127.0.0.1", "-p", str(port), "-t", "1", "--max-table-size", str(table_size)]
    with subprocess.Popen(
        [OSRM / "bin/osrm-routed", town_map, *options], stdout=subprocess.DEVNULL
    ) as server:
        try:
            for _ in range(300):
                with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.05)
            server.url = f"http://127.0.0.1:{port}"
            yield server
        finally:
            server.kill()


@contextlib.contextmanager
def serving(answer, tls=None):
    """A server whose `answer(path)` gives a status, a body and any headers, or None to hang up."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            if reply := answer(self.path):
                self.send_response(reply[0])
                self.send_header("Content-Length", str(len(reply[1])))
                for header in reply[2:]:
                    self.send_header(*header)
                self.end_headers()
                with contextlib.suppress(OSError):
                    self.wfile.write(reply[1])

        def log_message(self, *_):
            pass

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}"
        server.shutdown()


def fetched(url):
    try:
        with DIRECT.open(url) as reply:
            return reply.status, reply.read()
    except urllib.error.HTTPError as error:
        return error.code, error.read()
    except OSError:
        return None


def town(count=23):
    generator = np.random.default_rng(3)
    points = (np.array([48, 11]) + generator.uniform(0, STEP * (SIDE - 1), (count, 2))).round(6)
    rows = [f"{i or 'depot'},{lat},{lon},{5 if i else 0}\n" for i, (lat, lon) in enumerate(points)]
    write("town/stops.csv", "id,lat,lon,service (min)\n" + "".join(rows))
    write("town/fleet.csv", "type,count,max_duration (h),cost_per_km\nvan,4,1.5,0.7\n")
    return points


def whole_table(town_map, points):
    with osrm_routed(town_map, 100) as server:
        places = ";".join(f"{lon},{lat}" for lat, lon in points)
        return json.loads(
            fetched(f"{server.url}/table/v1/driving/{places}?annotations=duration,distance")[1]
        )


def expect_table(whole, folder):
    for name in ["durations", "distances"]:
        with open(f"{folder}/{name}.csv", newline="") as file:
            assert [
                [float(cell) for cell in row[1:]] for row in list(csv.reader(file))[1:]
            ] == whole[name]


def test_the_tiled_matrix_equals_the_whole_one(town_map):
    whole = whole_table(town_map, town())
    assert whole["durations"] != np.transpose(whole["durations"]).tolist()
    with osrm_routed(town_map, 5) as server:
        asked = result_of("solve", "town", "--osrm", server.url, *QUICK)
        run("matrix", "town", "--osrm", server.url, "-o", "town")
        assert "already there" in refusal("matrix", "town", "--osrm", server.url, "-o", "town")
    expect_table(whole, "town")
    for route in (route for plan in asked["plans"] for route in plan["routes"]):
        del route["streets"]
    assert result_of("solve", "town", *QUICK)["plans"] == asked["plans"]


def test_maps_follow_the_streets(town_map):
    town()
    with osrm_routed(town_map, 100) as server:
        solve = ["solve", "town", *QUICK, "--osrm"]
        routes = result_of(*solve, server.url, "-o", "plan.geojson")["plans"][0]["routes"]

        def with_few_waypoints(path):
            is_long = "/route/" in path and path.count(";") > 3
            return (400, b'{"code": "TooBig"}') if is_long else fetched(server.url + path)

        with serving(with_few_waypoints) as url:
            assert result_of(*solve, url)["plans"][0]["routes"] == routes
        with serving(
            lambda path: (404, b"") if "/route/" in path else fetched(server.url + path)
        ) as url:
            assert "the map has straight lines" in run(*solve, url, "-o", "straight.geojson").stderr
    features = json.loads(Path("plan.geojson").read_text())["features"]
    lines = [f["geometry"]["coordinates"] for f in features if f["properties"]["kind"] == "route"]
    assert lines == [route["streets"] for route in routes]
    for line, route in zip(lines, routes, strict=True):
        metres = np.abs(np.diff(line, axis=0)) * [74_500, 111_200]
        assert metres.min(axis=1).max() < 1  # every street runs north or east
        assert metres.sum() == pytest.approx(route["distance"], rel=0.01)


@pytest.mark.parametrize("command", ["matrix", "solve"])
def test_a_run_goes_on_from_where_the_server_was_killed(town_map, command, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(Path("cache").absolute()))
    whole = whole_table(town_map, town())
    options = ["-o", "roads"] if command == "matrix" else [*QUICK, "--json"]
    tiles = []

    def relay(path):
        if len(tiles) == 20 and is_doomed:
            server.kill()
            server.wait()
        reply = fetched(server.url + path)
        if reply and reply[0] == 200 and "/table/" in path:
            tiles.append(path)
        return reply

    with serving(relay) as url:
        with osrm_routed(town_map, 5) as server:
            is_doomed = True
            error = run(command, "town", "--osrm", url, *options, exits=(1,)).stderr
        assert "failed to answer 5 times" in error
        assert "of the table is kept" in error
        assert not Path("roads/durations.csv").exists()
        with next(Path().rglob("*.tiles")).open("ab") as kept:
            kept.write(b"\0" * 50)  # as if it had been cut off in the middle of a tile
        with osrm_routed(town_map, 5) as server:
            is_doomed = False
            done = run(command, "town", "--osrm", url, *options)
    assert "going on from" in done.stderr
    assert len(tiles) == len(set(tiles)) == 64
    assert not list(Path().rglob("*.tiles"))
    if command == "matrix":
        expect_table(whole, "roads")


def test_a_busy_server_is_asked_again_and_a_silent_one_times_out(town_map):
    whole = whole_table(town_map, town())
    statuses = [503, 429]
    with (
        osrm_routed(town_map, 100) as server,
        serving(
            lambda path: (statuses.pop(), b"") if statuses else fetched(server.url + path)
        ) as url,
    ):
        run("matrix", "town", "--osrm", url, "-o", "roads")
    expect_table(whole, "roads")
    with serving(lambda _: time.sleep(1)) as url:
        secret = url.replace("//", "//user:secret@")
        error = run(
            "matrix", "town", "--osrm", secret, "--osrm-timeout", 0.1, "-o", "other", exits=(1,)
        ).stderr
    assert "Timeout" in error
    assert "secret" not in error


def test_points_far_from_the_roads_are_named(town_map):
    town(4)
    stops = Path("town/stops.csv").read_text()
    with osrm_routed(town_map, 100) as server:
        write("town/stops.csv", stops + "farm,48.01,11.06,5\n")
        assert 'm from "farm"' in run("matrix", "town", "--osrm", server.url, "-o", "roads").stderr
        write("town/stops.csv", stops.replace("lat,lon", "lon,lat"))
        assert "exchanged" in refusal("check", "town", "--osrm", server.url)


def test_only_a_named_osrm_server_will_do():
    town(3)
    assert "there is no default" in refusal("matrix", "town", "-o", "roads")
    assert "it must be a URL" in refusal("check", "town", "--osrm", "localhost")
    with serving(lambda _: (404, b"<html>")) as url:
        assert "is not an OSRM server's" in refusal("check", "town", "--osrm", url)


def test_a_vroom_problem_asks_a_server_for_each_profile(town_map):
    points = town(3)
    whole = whole_table(town_map, points)
    depot, *jobs = [[lon, lat] for lat, lon in points]
    vehicles = [
        {"id": i, "profile": name, "start": depot, "capacity": [1]}
        for i, name in enumerate(["car", "bike"])
    ]
    tasks = [{"id": i, "location": place, "delivery": [1]} for i, place in enumerate(jobs)]
    write("problem.json", json.dumps({"vehicles": vehicles, "jobs": tasks}))
    write("plan.csv", "vehicle,stop\n0,0\n1,1\n")

    def slower(path):
        reply = json.loads(fetched(server.url + path)[1])
        return 200, json.dumps(
            {**reply, "durations": (3 * np.array(reply["durations"])).tolist()}
        ).encode()

    with osrm_routed(town_map, 100) as server, serving(slower) as bikes:
        routes = result_of(
            "evaluate", "problem.json", "plan.csv", "--osrm", server.url, "--osrm", f"bike={bikes}"
        )["plans"][0]["routes"]
    assert [route["travel"] for route in routes] == pytest.approx(
        [whole["durations"][0][1], 3 * whole["durations"][0][2]], abs=0.5
    )


def three_stops():
    write("few/stops.csv", "id,lat,lon,service\ndepot,48,11,0\nA,48.01,11,5\nB,48,11.01,5\n")
    write("few/fleet.csv", "type,count\nvan,1\n")
    return ["check", "few", "--time-unit", "min", "--osrm"]


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (
            (401, b'{"message": "the key has expired"}'),
            'HTTP status 401: {"message": "the key has expired',
        ),
        ((301, b"", ("Location", "/maps/table/v1/car/")), "/maps, which is not followed"),
    ],
)
def test_a_refusal_and_a_redirect_are_told_as_they_are(reply, message):
    with serving(lambda _: reply) as url:
        assert message in refusal(*three_stops(), url)


def test_a_busy_server_is_given_the_pause_that_it_asks_for():
    asked = []

    def busy_once(_):
        asked.append(time.monotonic())
        return (
            (429, b"", ("Retry-After", "1")) if len(asked) == 1 else (400, b'{"code": "NoTable"}')
        )

    with serving(busy_once) as url:
        assert "NoTable" in refusal(*three_stops(), url)
    assert asked[1] - asked[0] >= 1


def test_a_private_authority_is_honoured_and_a_bad_certificate_is_not_tried_again():
    request = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=127.0.0.1"
    subprocess.run(
        ["openssl", *request.split(), "-addext", "subjectAltName=IP:127.0.0.1"],
        check=True,
        capture_output=True,
    )
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain("cert.pem", "key.pem")
    with serving(lambda _: (400, b'{"code": "NoTable"}'), tls) as url:
        plain = {
            name: value
            for name, value in os.environ.items()
            if name not in ("CURL_CA_BUNDLE", "SSL_CERT_FILE")
        }
        failed = run(*three_stops(), url, exits=(1,), env=plain).stderr
        assert "CURL_CA_BUNDLE" in failed
        assert "times in a row" not in failed
        assert "NoTable" in refusal(*three_stops(), url, env=plain | {"SSL_CERT_FILE": "cert.pem"})


def test_a_vroom_problem_with_times_alone_gets_its_distances_from_the_server():
    places = [[11, 48], [11.01, 48]]
    van = {"id": 1, "start": places[0], "start_index": 0, "costs": {"per_hour": 0, "per_km": 700}}
    job = {"id": 1, "location": places[1], "location_index": 1}
    write(
        "p.json",
        json.dumps(
            {
                "vehicles": [van],
                "jobs": [job],
                "matrices": {"car": {"durations": [[0, 61], [61, 0]]}},
            }
        ),
    )
    table = {
        "code": "Ok",
        "durations": [[0, 9], [9, 0]],
        "distances": [[0, 1300], [1300, 0]],
        "sources": [{"location": place} for place in places],
    }
    with serving(lambda _: (200, json.dumps(table).encode())) as url:
        plan = result_of("solve", "p.json", "--osrm", url, *QUICK)["plans"][0]
    assert (plan["routes"][0]["travel"], plan["cost"]["mean"]) == (61, pytest.approx(910))
