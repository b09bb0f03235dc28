"""download, against a stand-in archive of made-up stars on loopback."""
import csv
import gzip
import json
import re
import signal
import time

import pytest

from tap_stand_in import (Reply, StandIn, error_votable, made_up_stars, make_database,
                          result_votable, separation)

STARS = made_up_stars(1200)
ONE_ID = STARS[1]["source_id"]
CONE = "10,-30,0.8"
IN_CONE = sorted(s["source_id"] for s in STARS if separation(s["ra"], s["dec"], 10, -30) <= 0.8)
LEAST_COLUMNS = "source_id ra dec parallax pmra pmra_error pmdec pmdec_error parallax_error".split()
MAINTENANCE = Reply(200, b"<html><style>p {}</style><h1>Back on Monday</h1></html>")


@pytest.fixture(scope="module")
def database():
    return make_database(STARS)


@pytest.fixture
def service(app, database):
    with StandIn(database) as server:
        app.env |= {"GAIAPROP_ARCHIVE": server.url, "GAIAPROP_RETRY_SECONDS": "0.002"}
        yield server


@pytest.fixture
def archive(service):
    """A service without synchronous queries, so that every query becomes a job."""
    service.most_sync_rows = None
    return service


def stored_ids(app):
    return sorted(int(row["source_id"]) for row in app.rows("sql", "SELECT source_id FROM sources"))


def refused(app, *arguments, status=1):
    """The message of a download that must fail and leave the samples as they were."""
    before = app.rows("samples")
    message = app.run("download", *arguments, status=status).stderr
    assert app.rows("samples") == before
    return message


def first_in_bins(edges, count):
    """The ids that --per-bin without corrections must give."""
    ids = []
    for low, high in zip(edges, edges[1:]):
        ids += [s["source_id"] for s in STARS if s["radial_velocity"] is not None
                and low <= s["parallax_error"] / s["parallax"] < high][:count]
    return sorted(ids)


# What is asked for

@pytest.mark.parametrize("gzipped", [True, False])
def test_every_value_arrives_exactly(app, archive, gzipped):
    archive.gzipped = gzipped
    app.run("download", f"Gaia DR3 {ONE_ID}")
    [row] = app.rows("sql", "SELECT * FROM sources")
    assert int(row["source_id"]) == ONE_ID
    for name in STARS[1].keys() - {"source_id", "random_index"}:
        assert (float(row[name]) if row[name] else None) == STARS[1][name], name
    assert archive.steps == ["create", "phase", "phase", "result", "delete"]


def test_many_ids_go_in_slices_and_unknown_ones_are_named(app, archive):
    ids = [star["source_id"] for star in STARS]
    notes = app.run("download", *ids, 77, ONE_ID).stderr
    assert stored_ids(app) == sorted(ids)
    assert len(archive.queries) == 3  # two slices, and a count of the one with an unknown id
    assert "lacks 1 of the ids: 77\n" in notes


def test_a_cone(app, archive):
    app.run("download", "--cone", CONE)
    assert stored_ids(app) == IN_CONE
    assert ["COUNT(*)" in query for query in archive.queries] == [True, False]


@pytest.mark.parametrize("most_rows", [50000, 40])
def test_per_bin_takes_the_first_by_random_index(app, archive, most_rows):
    archive.most_rows = most_rows
    app.run("download", "--per-bin", 30, "--bins", "0.05,0.1,0.12,0.2", "--corrections", "none")
    assert stored_ids(app) == first_in_bins([0.05, 0.1, 0.12, 0.2], 30)
    assert len(archive.queries) > 2


def test_bins_are_full_after_corrections(app, archive):
    def counts(*options):
        return [int(row["count"]) for row in app.rows("bins", *options)]

    app.run("download", "--per-bin", 25)
    assert counts() == [25] * 10
    assert counts("--corrections", "none") != [25] * 10


def test_the_margin_loses_no_star_that_corrections_move_into_a_bin(app, archive):
    bins = ("--bins", "0.1,0.15")
    app.run("download", "--cone", "10,-30,5", "--as", "everything")
    [expected] = app.rows("bins", *bins, "--where", "radial_velocity IS NOT NULL")
    notes = app.run("download", "--per-bin", 1000, *bins).stderr
    assert len(stored_ids(app)) == int(expected["count"])
    assert "too few such stars" in notes and f"has {expected['count']} of 1,000" in notes


@pytest.mark.parametrize("answer", [("ABORTED", ""), ("ERROR", "No room to sort")])
def test_per_bin_gives_up_on_a_bin_that_never_fills(app, archive, answer):
    archive.too_slow = lambda query: "DESC" in query  # so the table's end stays unknown
    archive.timeout_phase, archive.timeout_message = answer
    notes = app.run("download", "--per-bin", 5, "--bins", "0,1e-9,0.2").stderr
    assert "Gave up" in notes and "has 0 of 5" in notes
    assert len(stored_ids(app)) == 5


@pytest.mark.parametrize("table, release", [("gaiadr2", "DR2"), ("gaiaedr3", "DR3"),
                                            ("gaiadr4", "DR4")])
def test_other_releases_have_other_columns(app, archive, table, release):
    output = app.run("download", "--per-bin", 3, "--bins", "0,0.2", "--corrections", "none",
                     "--table", f"{table}.gaia_source")
    assert release in output.stdout
    assert stored_ids(app) == first_in_bins([0, 0.2], 3)


def test_a_users_query_is_sent_as_typed(app, archive):
    query = "SELECT * FROM gaiadr3.gaia_source\nWHERE random_index < 1e4+1 AND 'a&b=%20 é' <> ''"
    app.run("download", "--adql", query)
    assert archive.queries == [query]
    assert stored_ids(app) == sorted(star["source_id"] for star in STARS[:3])


def test_a_users_query_tells_the_release_where_its_columns_do_not(app, archive):
    app.run("download", "--adql", f"SELECT {', '.join(LEAST_COLUMNS)} FROM gaiadr2.gaia_source",
            "--as", "old")
    assert app.rows("sql", "SELECT DISTINCT release FROM old") == [{"release": "DR2"}]


def test_a_users_query_needs_the_errors(app, archive):
    query = f"SELECT {', '.join(LEAST_COLUMNS)} AS odd FROM gaiadr3.gaia_source"
    assert "parallax_error" in refused(app, "--adql", query)
    app.run("download", "--adql", query, "--column", "parallax_error=odd")
    assert len(stored_ids(app)) == len(STARS)


@pytest.mark.parametrize("arguments, words", [
    (["77"], "with such an id"),
    (["--cone", "200,0,1"], "in this cone"),
    (["--per-bin", "1", "--bins", "50,60"], "in these bins"),
    (["--adql", "SELECT * FROM gaiadr3.gaia_source WHERE ra < 0"], "no row"),
    (["77", "--table", "gaiadr3.absent"], "no such table: gaiadr3.absent"),
])
def test_nothing_found_is_a_failure(app, archive, arguments, words):
    assert words in refused(app, *arguments)
    assert not archive.jobs


@pytest.mark.parametrize("name", ["archive_dr3_one.vot", "archive_dr3_tabledata.vot",
                                  "archive_dr2.vot.gz"])
def test_the_real_archives_answers_give_what_load_gives(app, archive, shared, name):
    path = shared / "gaia" / "files" / name
    app.run("load", path)
    loaded = app.rows("sql", "SELECT * FROM sources")
    archive.faults["result"] = [Reply(200, result_votable(["row_count"], [[len(loaded)]], False)),
                                Reply(200, path.read_bytes())]
    app.run("download", "--cone", CONE)
    assert app.rows("sql", "SELECT * FROM sources") == loaded


def test_dr4_is_asked_only_for_columns_of_the_draft_data_model(app, archive, shared):
    with open(shared / "gaia" / "dr4_draft_columns.csv") as file:
        columns = {row["column"] for row in csv.DictReader(file)}
    query = app.run("download", 1, "--table", "gaiadr4.gaia_source", "--print-query").stdout
    asked = set(re.findall(r"\w+", query.removeprefix("SELECT").split("FROM")[0]))
    assert {"tentative_parallax_bias", "unreliable_astrometry", "grvs_mag"} <= asked <= columns


def test_dr4_keeps_its_epoch_and_parallax_bias(app, service):
    app.run("download", ONE_ID, "--table", "gaiadr4.gaia_source")
    [row] = app.rows("sql", "SELECT ref_epoch, tentative_parallax_bias FROM sources")
    assert [float(value) for value in row.values()] == [2017.5, -0.02]


def test_the_columns_of_the_velocity_corrections_are_stored(app, service):
    app.run("download", ONE_ID)
    [row] = app.rows("sql", "SELECT grvs_mag, rv_template_teff FROM sources")
    assert [float(value) for value in row.values()] == [11.5, 5750]


def test_the_first_slice_grows_with_the_request(app, archive):
    def last_index(count):
        query = app.run("download", "--per-bin", count, "--print-query").stdout
        return int(re.search(r"BETWEEN 0 AND (\d+)", query)[1])

    assert 10 * last_index(5) < last_index(1000)


# Ids from a file

MEMBERS = sorted(star["source_id"] for star in STARS[:3])
GAIA_LIKE_IDS = [star["source_id"] // 128 * 128 for star in STARS[:6]]


@pytest.mark.parametrize("head, line, options", [
    ("", "{}\n", []),
    ("\ufeff# members\r\n\r\n", " Gaia DR3 {} # sure\r\n", []),
    ("source_id\n", "{}\n", []),
    ("DESIGNATION\n", "Gaia DR3 {}\n", []),
    ("GaiaDR3\n", "{}\n", []),
    ("ra,source_id,probability\n", "unknown,{},0.9\n", []),
    ("cluster,member\n", "M67,{}\n", ["--column", "source_id=member"]),
])
def test_ids_from_a_file(app, service, head, line, options):
    text = head + "".join(map(line.format, MEMBERS + MEMBERS[:1]))
    (app.folder / "members.txt").write_text(text.rstrip(), encoding="utf-8")
    [row] = app.rows("download", "--ids-from", "members.txt", *options)
    assert (row["sample"], row["repeated"]) == ("gaia_members", "0")
    assert stored_ids(app) == MEMBERS


@pytest.mark.parametrize("text, words", [
    ("name,probability\nVega,1\n", "--column source_id="),
    ("designation,probability\nGaia DR2 5,1\n", "--table"),
    ("Gaia DR2 5\n", "--table"),
    ("source_id,probability\n4.4728e18,1\n", "floating-point"),
    ("".join(f"{int(float(id))}\n" for id in GAIA_LIKE_IDS), "were rounded"),
    ("".join(f"{round(id, -4)}\n" for id in GAIA_LIKE_IDS), "were rounded"),
    ("5\n6\n4.4728e18\n", "line 3"),
    ("source_id,probability\n", "no ids"),
])
def test_doubtful_ids_are_not_asked_for(app, service, text, words):
    (app.folder / "members.csv").write_text(text)
    message = refused(app, "--ids-from", "members.csv")
    assert words in message and "members.csv" in message and not service.steps


def test_exact_ids_are_not_taken_for_rounded_ones(app):
    for ids in [GAIA_LIKE_IDS, [5 * 10**18] * 9, range(128, 12800, 128)]:
        app.write("members.txt", "\n".join(map(str, ids)))
        assert str(ids[-1]) in app.run("download", "--ids-from", "members.txt",
                                       "--print-query").stdout


# Synchronous queries and the queue

def test_ids_and_small_cones_avoid_the_queue(app, service):
    app.run("download", ONE_ID)
    app.run("download", "--cone", CONE)
    assert stored_ids(app) == IN_CONE
    assert service.steps == ["sync"] * 3


@pytest.mark.parametrize("fault", [
    Reply(503), MAINTENANCE, Reply(408, error_votable("Maximum execution time (60 s) reached")),
    Reply(400, error_votable("Synchronous queries are disabled")),
    Reply(429, headers={"Retry-After": "1"}), lambda reply: Reply(200, reply.body[:-40]),
])
def test_a_failed_synchronous_query_becomes_a_job(app, service, fault):
    service.faults["sync"] = [fault]
    app.run("download", ONE_ID)
    assert service.steps[:2] == ["sync", "create"] and stored_ids(app) == [ONE_ID]


def test_a_synchronous_overflow_becomes_a_job(app, service):
    service.most_sync_rows = 100
    app.run("download", "--cone", CONE)
    assert service.steps[:3] == ["sync", "sync", "create"] and stored_ids(app) == IN_CONE


def test_a_synchronous_query_may_redirect_to_its_result(app, service):
    def redirect(reply):
        service.faults["result"] = [reply]
        return Reply(303, headers={"Location": "/tap/async/1/results/result"})

    service.faults["sync"] = [redirect]
    app.run("download", ONE_ID)
    assert service.steps == ["sync", "result"] and stored_ids(app) == [ONE_ID]


def test_a_wrong_query_is_not_sent_to_the_queue(app, service):
    assert "no such table" in refused(app, ONE_ID, "--table", "gaiadr3.absent")
    assert service.steps == ["sync"]


def test_a_slow_queue_is_blamed_once_and_waited_for(app, archive):
    archive.phases = ["QUEUED"] * 60 + ["COMPLETED"]  # a "minute" is 60 retry pauses
    output = app.run("download", ONE_ID, "--format", "json")
    notes = " ".join(output.stderr.split())
    assert notes.count("service is at fault") == 1
    assert "--archive ari" in notes and "--archive aip" in notes
    assert json.loads(output.stdout)[0]["stored"] == 1
    archive.phases = ["EXECUTING"] * 60 + ["COMPLETED"]
    assert "at fault" not in app.run("download", ONE_ID, "--replace").stderr


@pytest.mark.parametrize("step", ["create", "error"])
def test_an_exceeded_quota_is_blamed_on_the_service(app, archive, step):
    archive.phases = ["ERROR"]
    archive.faults[step] = [Reply(500, b"Filesystem quota exceeded for user anonymous")]
    message = refused(app, ONE_ID)
    assert "service is at fault" in message and "--archive ari or --archive aip" in message


@pytest.mark.parametrize("words", ["Unknown column 'timeout'", "Connection timed out: database"])
def test_not_every_timeout_is_the_querys(app, archive, words):
    archive.too_slow = lambda query: True
    archive.timeout_phase, archive.timeout_message = "ERROR", words
    assert "ran out of time" not in refused(app, "--per-bin", 5)
    assert len(archive.queries) == 1


def test_an_error_inside_cdata_is_shown(app, archive):
    archive.phases = ["ERROR"]
    archive.faults["error"] = [Reply(200, b"<error><![CDATA[Unknown column]]></error>")]
    assert "Unknown column" in refused(app, ONE_ID)


# Wrong answers

@pytest.mark.parametrize("right, wrong, arguments, words", [
    ("ORDER BY random_index", "ORDER BY parallax", ["--per-bin", 100], "not in the order"),
    ("BETWEEN 0 AND ", "BETWEEN 0 AND 9", ["--per-bin", 100], "outside the requested range"),
    (" IN ", " NOT IN ", [ONE_ID], "not asked for"),
    ("COUNT(*)", "COUNT(*) + 1", ["--cone", CONE], f"but sent {len(IN_CONE)}"),
    ("COUNT(*)", "COUNT(*) - 1", ["--cone", CONE], f"but sent {len(IN_CONE)}"),
    ("COUNT(*)", "2000000 + COUNT(*)", ["--cone", CONE], "more than 1,000,000"),
])
def test_a_wrong_answer_is_not_stored(app, service, right, wrong, arguments, words):
    service.rewrite = lambda query: query.replace(right, wrong)
    assert words in refused(app, *arguments)


def test_a_result_that_is_cut_silently(app, service):
    service.most_rows, service.marks_overflow = 100, False
    app.run("download", "--cone", CONE)
    assert stored_ids(app) == IN_CONE
    assert "but sent 100" in refused(app, *IN_CONE)


@pytest.mark.parametrize("arguments", [["--cone", CONE], [77, *IN_CONE]])
def test_rows_that_cannot_be_counted_get_a_note(app, service, arguments):
    service.too_slow = lambda query: "COUNT" in query
    assert "not checked" in " ".join(app.run("download", *arguments).stderr.split())
    assert stored_ids(app) == IN_CONE


# The command

def test_names_append_and_replace(app, archive):
    app.run("download", ONE_ID, "--as", "mine")
    assert "--replace" in refused(app, "--cone", CONE, "--as", "mine")
    assert len(archive.queries) == 1  # refused before asking
    app.run("download", "--cone", CONE, "--as", "mine", "--append")
    assert stored_ids(app) == sorted({ONE_ID, *IN_CONE})
    refused(app, 77, "--as", "mine", "--replace")
    app.run("download", ONE_ID, "--as", "mine", "--replace")
    assert stored_ids(app) == [ONE_ID]


def test_the_option_wins_over_the_environment(app, archive, database):
    with StandIn(database) as mirror:
        app.run("download", ONE_ID, "--archive", mirror.url.replace("//", "//me:secret@") + "/")
    assert mirror.queries and not archive.steps
    assert "secret" not in str(app.rows("samples"))


def test_print_query_prints_the_first_and_asks_nothing(app, archive):
    printed = app.run("download", "--per-bin", 2, "--print-query").stdout
    assert not archive.steps
    app.run("download", "--per-bin", 2)
    assert printed == archive.queries[0] + "\n"


@pytest.mark.parametrize("arguments", [
    [], ["1", "--cone", CONE], ["--per-bin", "all"], ["1) OR (1=1"], ["Gaia DR2 5"],
    ["--cone", "1,2"], ["1", "--table", "t WHERE 1=1 --"], ["--adql", ""],
    ["--adql", "SELECT 1", "--table", "t"], ["1", "--number-rows"],
    ["1", "--column", "ra=x"], ["1", "--ids-from", "x"], ["--ids-from", "x", "--number-rows"],
    ["1", "--archive", "file:///tmp"], ["1", "--append", "--replace"],
])
def test_wrong_usage_asks_nothing(app, archive, arguments):
    app.run("download", *arguments, status=2)
    assert not archive.steps


# The archive's limits

def test_an_overflowing_cone_is_asked_for_in_strips(app, archive):
    archive.most_rows = 100
    [row] = app.rows("download", "--cone", CONE)
    assert stored_ids(app) == IN_CONE
    assert row["repeated"] == "0"


def test_a_full_result_without_a_marker_is_not_trusted(app, archive):
    row = ["Gaia DR3 1"] + [1] * len(LEAST_COLUMNS)
    full = Reply(200, result_votable(["designation", *LEAST_COLUMNS], [row] * 50000, False))
    archive.faults["result"] = [None, full]
    app.run("download", "--cone", CONE)
    assert stored_ids(app) == IN_CONE
    archive.faults["result"] = [full]
    assert "more may match" in app.run("download", "--adql", archive.queries[1]).stderr


@pytest.mark.parametrize("phase", ["ABORTED", "ERROR"])
def test_a_slow_cone_is_asked_for_in_strips(app, archive, phase):
    archive.timeout_phase = phase
    archive.too_slow = lambda query: "AND dec" not in query
    app.run("download", "--cone", CONE)
    assert stored_ids(app) == IN_CONE


def test_narrowing_has_an_end(app, archive):
    archive.too_slow = lambda query: True
    assert "even in small slices" in refused(app, "--per-bin", 10)
    assert len(archive.queries) == 5


def test_a_users_query_is_never_stored_in_part(app, archive):
    archive.most_rows = 100
    message = refused(app, "--adql", "SELECT * FROM gaiadr3.gaia_source")
    assert "more rows" in message and "random_index" in message


# Failures

def cut_short(reply):
    return Reply(200, reply.body[:-40], missing=40)


def cut_with_a_matching_length(reply):
    return Reply(200, reply.body[:-40])


SETBACKS = [
    ("create", Reply(429), "HTTP status 429"),
    ("create", Reply(503, error_votable("Too many jobs")), "Too many jobs"),
    ("create", MAINTENANCE, "maintenance: Back on Monday"),
    ("phase", Reply(408), "HTTP status 408"),
    ("phase", MAINTENANCE, "maintenance: Back on Monday"),
    ("result", Reply(502, b"\x1b[2JBad gateway"), "\\x1b[2JBad gateway"),
    ("result", MAINTENANCE, "maintenance: Back on Monday"),
    ("result", cut_short, "40 bytes"),
    ("result", cut_with_a_matching_length, "cut short"),
]


@pytest.mark.parametrize("step, fault, words", SETBACKS)
def test_a_setback_is_tried_five_times(app, archive, step, fault, words):
    archive.faults[step] = [fault] * 5
    assert words in refused(app, ONE_ID)
    assert archive.steps.count(step) == 5 and not archive.jobs
    archive.faults[step] = [fault] * 4
    app.run("download", ONE_ID)
    assert stored_ids(app) == [ONE_ID]


def error_after_the_rows(reply):
    marker = b'</TABLE><INFO name="QUERY_STATUS" value="ERROR">Disk full</INFO>'
    return Reply(200, gzip.decompress(reply.body).replace(b"</TABLE>", marker))


@pytest.mark.parametrize("step, fault, words", [
    ("create", Reply(400, error_votable("Unknown LANG")), "Unknown LANG"),
    ("create", Reply(200, error_votable("Unknown LANG")), "Unknown LANG"),
    ("create", Reply(404), "check the archive's address"),
    ("create", Reply(429, headers={"Retry-After": "3600"}), "tried again in"),
    ("create", Reply(303, headers={"Location": "file:///nowhere/async/1"}), "neither http nor"),
    ("result", Reply(302, headers={"Location": "file:///nowhere"}), "neither http nor"),
    ("phase", Reply(404), "the job is lost"),
    ("result", error_after_the_rows, "Disk full"),
])
def test_a_refusal_is_not_tried_again(app, archive, step, fault, words):
    archive.faults[step] = [fault]
    assert words in refused(app, ONE_ID)
    assert archive.steps.count(step) == 1 and not archive.jobs


def test_a_failure_in_a_later_slice_stores_nothing(app, archive):
    archive.faults["result"] = [None, Reply(404)]
    refused(app, "--per-bin", 25)


def test_retry_after_is_heeded(app, archive):
    archive.faults["create"] = [Reply(429, headers={"Retry-After": "1"})]
    start = time.monotonic()
    app.run("download", ONE_ID)
    assert time.monotonic() - start >= 1


def test_an_archive_that_is_not_there(app, database):
    with StandIn(database) as gone:
        pass
    assert "check the network" in refused(app, ONE_ID, "--archive", gone.url)


@pytest.mark.parametrize("status", [301, 302, 307, 308])
def test_a_service_that_has_moved(app, archive, database, status):
    with StandIn(database) as moved:
        archive.faults["create"] = [Reply(status, headers={"Location": moved.url + "/async"})]
        app.run("download", ONE_ID)
    assert archive.steps == ["create"] and stored_ids(app) == [ONE_ID]


def test_redirects_are_followed_but_not_for_ever(app, archive):
    archive.faults["create"] = [lambda reply: reply._replace(status=302)]
    archive.faults["result"] = [Reply(303, headers={"Location": "result"})]
    app.run("download", ONE_ID)
    archive.faults["result"] = [Reply(303, headers={"Location": "result"})] * 20
    assert "redirects more than" in refused(app, "--cone", CONE)


def test_a_job_that_waits_to_be_started(app, archive):
    archive.runs_on_creation = False
    archive.phases = ["QUEUED", "SUSPENDED", "UNKNOWN", "EXECUTING", "COMPLETED"]
    archive.faults["delete"] = [Reply(403)]
    app.run("download", ONE_ID)
    assert archive.steps.count("run") == 1 and stored_ids(app) == [ONE_ID]


@pytest.mark.parametrize("step, fault, ending", [
    ("phase", Reply(200, b"EXECUTING"), ["abort", "delete"]),
    ("phase", Reply(503, headers={"Retry-After": "100"}), ["abort", "delete"]),
    ("result", Reply(None), ["result", "delete"]),
])
@pytest.mark.parametrize("sent, status", [(signal.SIGINT, 130), (signal.SIGTERM, -signal.SIGTERM)])
def test_cancelling_ends_the_job_and_stores_nothing(app, archive, step, fault, ending, sent,
                                                    status):
    before = app.rows("samples")
    archive.faults[step] = [fault] * 100000
    with app.start("download", ONE_ID) as process:
        try:
            while step not in archive.steps and process.poll() is None:
                time.sleep(0.01)
            app.run("use", "demo")  # the workspace is not locked meanwhile
            process.send_signal(sent)
            assert process.wait(20) == status  # the waits that it ends are a minute or more
        finally:
            process.kill()
    # The server may come to an abandoned poll only after the later requests.
    assert [done for done in archive.steps if done != "phase"][-2:] == ending and not archive.jobs
    assert app.rows("samples") == before
