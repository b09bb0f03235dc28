"""A TAP service on loopback that runs ADQL on made-up stars, and fails on request.

It follows TAP 1.1 and UWS. Queries really run, in SQLite, so a wrong column or
condition shows.
"""

import base64
import collections
import contextlib
import gzip
import math
import random
import re
import sqlite3
import struct
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import combinations
from urllib.parse import parse_qsl
from xml.sax.saxutils import escape

ASTROMETRY = ["ra", "dec", "parallax", "pmra", "pmdec"]
UNITS = {
    "ra": "deg", "dec": "deg", "ecl_lat": "deg", "parallax": "mas",
    "pmra": "mas.yr**-1", "pmdec": "mas.yr**-1", "radial_velocity": "km.s**-1",
}
INTEGERS = {"source_id", "random_index", "astrometric_params_solved", "row_count"}


def made_up_stars(count):
    """Stars around (10, -30), in order of random_index; two in three have a velocity."""
    draw = random.Random(1)
    stars = []
    for index in range(count):
        parallax = draw.uniform(0.1, 1.5)
        star = {
            "source_id": 5000000000000000001 + 2 * draw.getrandbits(50),
            "random_index": 5000 * index,
            "ra": draw.uniform(9, 11), "dec": draw.uniform(-31, -29), "parallax": parallax,
            "pmra": draw.gauss(0, 9), "pmdec": draw.gauss(0, 9),
            "ra_error": 0.02, "dec_error": 0.03, "pmra_error": 0.04, "pmdec_error": 0.05,
            "parallax_error": parallax * draw.uniform(0.001, 0.3),
            "radial_velocity": draw.gauss(0, 30) if index % 3 else None,
            "radial_velocity_error": 1.5 if index % 3 else None,
            "phot_g_mean_mag": draw.uniform(8, 15), "bp_rp": 1.1, "ecl_lat": -31.0,
            "nu_eff_used_in_astrometry": 1.5, "pseudocolour": None, "ruwe": 1.0,
            "astrometric_params_solved": 31, "duplicated_source": index % 7 == 0,
            "ref_epoch": 2016.0, "grvs_mag": 11.5, "rv_template_teff": 5750.0,
        }
        for first, second in combinations(ASTROMETRY, 2):
            star[f"{first}_{second}_corr"] = draw.uniform(-0.2, 0.2)
        stars.append(star)
    return stars


def as_released(star, release):
    """The star with the columns that this release's gaia_source has."""
    row = dict(star, designation=f"Gaia {release} {star['source_id']}")
    if release == "DR2":
        for name in ("nu_eff_used_in_astrometry", "pseudocolour", "ruwe", "grvs_mag"):
            del row[name]
        row["ref_epoch"] = 2015.5
    if release == "EDR3":
        for name in ("radial_velocity", "radial_velocity_error", "rv_template_teff"):
            row["dr2_" + name] = row.pop(name)
        del row["grvs_mag"]
    if release == "DR4":
        for name in ("astrometric_params_solved", "duplicated_source", "rv_template_teff"):
            del row[name]
        row |= {"ref_epoch": 2017.5, "tentative_parallax_bias": -0.02, "unreliable_astrometry": 0}
    return row


def separation(ra, dec, other_ra, other_dec):
    """In degrees, as are the arguments."""
    a, d, other_a, other_d = map(math.radians, (ra, dec, other_ra, other_dec))
    haversine = (math.sin((d - other_d) / 2) ** 2
                 + math.cos(d) * math.cos(other_d) * math.sin((a - other_a) / 2) ** 2)
    return math.degrees(2 * math.asin(math.sqrt(haversine)))


def make_database(stars):
    database = sqlite3.connect(":memory:", check_same_thread=False)
    database.create_function("separation", 4, separation)
    for release in ("DR2", "EDR3", "DR3", "DR4"):
        rows = [as_released(star, release) for star in stars]
        rows.sort(key=lambda row: row["source_id"])
        database.execute(f"ATTACH ':memory:' AS gaia{release}")
        table = f"gaia{release}.gaia_source"
        database.execute(f"CREATE TABLE {table} ({', '.join(rows[0])})")
        database.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(rows[0]))})",
                             [list(row.values()) for row in rows])
    return database


def to_sql(adql):
    sql = re.sub(r"^SELECT TOP (\d+) (.*)", r"SELECT \2 LIMIT \1", adql, flags=re.S)
    return re.sub(r"CONTAINS\(POINT\('ICRS',([^)]*)\), CIRCLE\('ICRS',([^)]*),([^,)]*)\)\)",
                  r"(separation(\1,\2) <= \3)", sql)


def datatype(name):
    special = {"designation": "char", "duplicated_source": "boolean",
               "unreliable_astrometry": "boolean"}
    return special.get(name, "long" if name in INTEGERS else "double")


def binary2(names, row):
    flags = sum(1 << (-len(row) % 8 + len(row) - 1 - i) for i, v in enumerate(row) if v is None)
    packers = {
        "char": lambda text: struct.pack(">i", len(text)) + text.encode(),
        "boolean": lambda truth: b"T" if truth else b"F",
        "long": struct.Struct(">q").pack,
        "double": struct.Struct(">d").pack,
    }
    return flags.to_bytes((len(row) + 7) // 8, "big") + b"".join(
        packers[datatype(name)](value or 0) for name, value in zip(names, row))


def status_info(value, message=""):
    return f'<INFO name="QUERY_STATUS" value="{value}">{escape(message)}</INFO>'


def votable(contents):
    return ('<?xml version="1.0"?><VOTABLE version="1.4" '
            'xmlns="http://www.ivoa.net/xml/VOTable/v1.3">'
            f'<RESOURCE type="results">{contents}</RESOURCE></VOTABLE>').encode()


def error_votable(message):
    return votable(status_info("ERROR", message))


def result_votable(names, rows, overflow):
    fields = "".join(
        f'<FIELD name="{name}" datatype="{datatype(name)}"'
        + (' arraysize="*"' if datatype(name) == "char" else "")
        + (f' unit="{UNITS[name]}"/>' if name in UNITS else "/>") for name in names)
    stream = base64.encodebytes(b"".join(binary2(names, row) for row in rows)).decode()
    return votable(f'{status_info("OK")}<TABLE>{fields}<DATA><BINARY2><STREAM encoding="base64">'
                   f'{stream}</STREAM></BINARY2></DATA></TABLE>'
                   + (status_info("OVERFLOW") if overflow else ""))


# `missing` bytes are promised and never sent. A status of None says nothing until the end.
Reply = collections.namedtuple("Reply", "status body headers missing", defaults=(b"", {}, 0))


class Job:
    def __init__(self, phases, document):
        self.phases = list(phases)  # one per poll; the last one stays
        self.document = document    # the result, or the error


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        reply = self.server.answer(self.command, self.path, dict(parse_qsl(form)))
        if reply.status is None:
            self.server.closing.wait()
            self.close_connection = True
            return
        self.send_response(reply.status)
        for header in reply.headers.items():
            self.send_header(*header)
        self.send_header("Content-Length", str(len(reply.body) + reply.missing))
        self.end_headers()
        self.wfile.write(reply.body)
        self.close_connection = reply.missing > 0

    do_POST = do_GET

    def handle(self):
        with contextlib.suppress(ConnectionError):  # a cancelled client hangs up
            super().handle()

    def log_message(self, *arguments):
        pass


class StandIn(ThreadingHTTPServer):
    def __init__(self, database):
        super().__init__(("127.0.0.1", 0), Handler)
        self.database = database
        self.url = f"http://127.0.0.1:{self.server_port}/tap"
        self.closing = threading.Event()

        self.most_rows = 50000
        self.marks_overflow = True
        self.most_sync_rows = 2000  # None for a service without /sync
        self.rewrite = lambda query: query  # to make the service answer wrongly
        self.gzipped = True
        self.runs_on_creation = True
        self.phases = ["EXECUTING", "COMPLETED"]
        self.too_slow = lambda query: False
        self.timeout_phase = "ABORTED"
        self.timeout_message = "Job timeout/aborted."
        # For each step, what its next requests get: a Reply, a function of the right one, or None.
        self.faults = collections.defaultdict(list)

        self.steps = []    # sync, create, run, phase, result, error, abort, delete
        self.queries = []
        self.jobs = {}     # those not deleted

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *exception):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def answer(self, method, path, form):
        match = re.fullmatch(r"/tap/(?:sync|async(?:/(\d+)(/.*)?)?)", path)
        if not match or (path == "/tap/sync" and self.most_sync_rows is None):
            return Reply(404, b"<html><h1>Not Found</h1></html>")
        job_id = match[1]
        first_step = "sync" if path == "/tap/sync" else "create"
        step = first_step if method == "POST" and not job_id else {
            ("GET", "/phase", None): "phase",
            ("GET", "/results/result", None): "result",
            ("GET", "/error", None): "error",
            ("POST", "/phase", "RUN"): "run",
            ("POST", "/phase", "ABORT"): "abort",
            ("POST", None, "DELETE"): "delete",
        }[method, match[2], form.get("PHASE") or form.get("ACTION")]
        self.steps.append(step)
        fault = self.faults[step].pop(0) if self.faults[step] else None
        if isinstance(fault, Reply):
            return fault
        reply = self.act(step, job_id) if job_id else getattr(self, step)(form)
        return fault(reply) if fault else reply

    def submit(self, form, most_rows):
        assert form["LANG"] == "ADQL" and form["FORMAT"] == "votable"
        self.queries.append(form["QUERY"])
        return self.execute(form["QUERY"], min(int(form["MAXREC"]), most_rows))

    def sync(self, form):
        job = self.submit(form, min(self.most_rows, self.most_sync_rows))
        return Reply(400 if job.phases[0] in ("ERROR", "ABORTED") else 200, job.document)

    def create(self, form):
        job = self.submit(form, self.most_rows)
        if not (self.runs_on_creation and form.get("PHASE") == "RUN"):
            job.phases.insert(0, "PENDING")
        self.jobs[str(len(self.queries))] = job
        return Reply(303, headers={"Location": f"/tap/async/{len(self.queries)}"})

    def execute(self, query, most_rows):
        if self.too_slow(query):
            return Job([self.timeout_phase], error_votable(self.timeout_message))
        try:
            cursor = self.database.execute(to_sql(self.rewrite(query)))
        except sqlite3.Error as error:
            return Job(["ERROR"], error_votable(f"Cannot parse query: {error}"))
        names, rows = [column[0] for column in cursor.description], cursor.fetchall()
        overflow = self.marks_overflow and len(rows) > most_rows
        document = result_votable(names, rows[:most_rows], overflow)
        return Job(self.phases, gzip.compress(document, 1) if self.gzipped else document)

    def act(self, step, job_id):
        job = self.jobs[job_id]
        if step == "phase":
            stays = len(job.phases) == 1 or job.phases[0] == "PENDING"
            return Reply(200, (job.phases[0] if stays else job.phases.pop(0)).encode())
        if step in ("result", "error"):
            ready = job.phases == ["COMPLETED" if step == "result" else "ERROR"]
            return Reply(200, job.document) if ready else Reply(404)
        if step == "delete":
            del self.jobs[job_id]
            return Reply(303, headers={"Location": "/tap/async"})
        job.phases = job.phases[1:] if step == "run" else ["ABORTED"]
        return Reply(303, headers={"Location": f"/tap/async/{job_id}"})
