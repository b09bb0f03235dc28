#include "archive/tap.h"

#include "archive/answer.h"
#include "archive/http.h"
#include "base/array.h"
#include "base/clock.h"
#include "base/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_TRIES = 5,
    MOST_REDIRECTS = 8,
    MOST_RETRY_SECONDS = 120,
    MOST_JOB_MINUTES = 30, /* in the queue, and again once it runs */
    QUEUE_WARNING_SECONDS = 60,
    TIDY_SECONDS = 1, /* for each request that ends a job, because the user may be waiting */
};

static const struct {
    const char *name, *url;
} archives[] = {
    {"esa", "https://gea.esac.esa.int/tap-server/tap"},
    {"ari", "https://gaia.ari.uni-heidelberg.de/tap"},
    {"aip", "https://gaia.aip.de/tap"},
};

enum phase {
    PHASE_NONE,
    PHASE_IDLE,
    PHASE_QUEUED,
    PHASE_RUNNING,
    PHASE_DONE,
    PHASE_ERROR,
    PHASE_ABORTED
};

/* What a request should return. Anything else with status 200 is an unrelated web page. */
enum expected { EXPECT_JOB, EXPECT_PHASE, EXPECT_RESULT, EXPECT_ANYTHING };

struct tap {
    struct http *http;
    struct text url, name, remedy;
    double pause_seconds;
    struct tap_listener listener;
    bool jobs_only; /* a synchronous query has failed */
    bool warned_of_queue;

    /* The current query. */
    const struct progress *progress;
    char activity[80];
    struct text job_url; /* empty until the job exists */
    enum phase phase;
    struct http_reply reply; /* the latest */
    struct answer answer;    /* what its body is */
    bool timed_out;          /* the service said that the job took too long */
    double run_seconds;
};

static const char *archive_url(const char *archive)
{
    for (size_t i = 0; i < COUNT_OF(archives); i++)
        if (strcasecmp(archive, archives[i].name) == 0)
            return archives[i].url;
    return archive;
}

static void describe_remedy(struct tap *tap)
{
    const char *separator = "try later, or use a mirror: ";
    for (size_t i = 0; i < COUNT_OF(archives); i++) {
        if (strcmp(text_string(&tap->url), archives[i].url) == 0)
            continue;
        text_printf(&tap->remedy, "%s--archive %s", separator, archives[i].name);
        separator = " or ";
    }
}

struct tap *tap_open(const char *archive, double pause_seconds, struct tap_listener listener,
                     struct error *error)
{
    struct tap *tap = calloc(1, sizeof *tap);
    if (!tap) {
        (void)memory_failure(error);
        return NULL;
    }
    tap->pause_seconds = pause_seconds;
    tap->listener = listener;
    const char *url = archive_url(archive);
    int length = (int)strlen(url);
    while (length > 0 && url[length - 1] == '/')
        length--;
    text_printf(&tap->url, "%.*s", length, url);
    describe_remedy(tap);
    if (http_append_host(&tap->name, url))
        tap->http = http_open(error);
    else
        error_set(error, ERROR_USAGE,
                  "'%s' is not an archive; give esa, ari, aip, or the http or https address of a "
                  "TAP service",
                  url);
    if (tap->http)
        return tap;
    tap_close(tap);
    return NULL;
}

const char *tap_name(const struct tap *tap)
{
    return text_string(&tap->name);
}

const char *tap_remedy(const struct tap *tap)
{
    return text_string(&tap->remedy);
}

void tap_close(struct tap *tap)
{
    if (!tap)
        return;
    http_close(tap->http);
    http_reply_free(&tap->reply);
    text_free(&tap->url);
    text_free(&tap->remedy);
    text_free(&tap->name);
    text_free(&tap->job_url);
    free(tap);
}

static bool report_activity(void *context, const char *task, double done, double total)
{
    (void)task;
    const struct tap *tap = context;
    struct error ignored;
    return progress_report(tap->progress, tap->activity, done, total, &ignored);
}

static bool pause_for(const struct tap *tap, double seconds, const char *activity,
                      struct error *error)
{
    double end = wall_seconds() + seconds;
    while (progress_report(tap->progress, activity, 0, 0, error)) {
        double left = end - wall_seconds();
        if (left <= 0)
            return true;
        nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * fmin(left, 0.04))}, NULL);
    }
    return false;
}

static enum phase phase_named(const char *name)
{
    static const struct {
        const char *name;
        enum phase phase;
    } phases[] = {
        {"PENDING", PHASE_IDLE},     {"HELD", PHASE_IDLE},      {"QUEUED", PHASE_QUEUED},
        {"SUSPENDED", PHASE_QUEUED}, {"UNKNOWN", PHASE_QUEUED}, {"EXECUTING", PHASE_RUNNING},
        {"COMPLETED", PHASE_DONE},   {"ERROR", PHASE_ERROR},    {"ARCHIVED", PHASE_ERROR},
        {"ABORTED", PHASE_ABORTED},
    };
    for (size_t i = 0; i < COUNT_OF(phases); i++)
        if (strcasecmp(phases[i].name, name) == 0)
            return phases[i].phase;
    return PHASE_NONE;
}

static bool ends_with(const struct text *text, const char *end)
{
    return text->length >= strlen(end) &&
           strcmp(text->bytes + text->length - strlen(end), end) == 0;
}

/* UWS answers a POST with 303 and the job's address, and some services with 302. Any other
 * redirect means that the service has moved, and the POST is sent again there. */
static bool acknowledges_post(const struct http_reply *reply, enum expected expected)
{
    if (!reply->location.length)
        return false;
    const char *jobs = strstr(reply->location.bytes, "/async/");
    bool to_job = jobs && jobs[strlen("/async/")] != '\0';
    bool has_moved = expected == EXPECT_JOB ? !to_job : ends_with(&reply->location, "/sync");
    return reply->status == 303 || (reply->status == 302 && !has_moved);
}

static bool is_web_address(const char *url)
{
    return strncasecmp(url, "http://", 7) == 0 || strncasecmp(url, "https://", 8) == 0;
}

static bool follow_redirects(struct tap *tap, struct text *url, const char *form,
                             enum expected expected, struct error *error)
{
    const struct progress progress = {report_activity, tap};
    const struct text *location = &tap->reply.location;
    for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
        if (url->failed)
            return memory_failure(error);
        struct http_request request = {.url = url->bytes, .form = form};
        if (!http_exchange(tap->http, &request, &tap->reply, &progress, error))
            return false;
        if (location->length && !is_web_address(location->bytes))
            return failure(error, "redirects to an address that is neither http nor https; check "
                                  "the archive's address");
        bool accepted = form && acknowledges_post(&tap->reply, expected);
        if (!location->length || (accepted && expected != EXPECT_RESULT))
            return true;
        if (accepted) /* a synchronous query may redirect to its result */
            form = NULL;
        text_truncate(url, 0);
        text_append(url, location->bytes);
    }
    return failure(error, "redirects more than %d times; check the archive's address",
                   MOST_REDIRECTS);
}

static bool is_as_expected(const struct tap *tap, enum expected expected)
{
    bool ok = tap->reply.status == 200;
    switch (expected) {
    case EXPECT_JOB:
        return tap->reply.location.length > 0;
    case EXPECT_PHASE:
        return ok && phase_named(tap->answer.words) != PHASE_NONE;
    case EXPECT_RESULT:
        return ok && (tap->answer.kind == ANSWER_TABLE || tap->answer.kind == ANSWER_OVERFLOW);
    default:
        return tap->reply.status >= 200 && tap->reply.status < 400;
    }
}

/* Fails with the message in the latest answer. */
static bool query_failure(struct tap *tap, struct error *error)
{
    const char *message = tap->answer.words;
    if (answer_reports_quota(&tap->answer))
        return failure(error, "the service is at fault, not your query: it reports \"%s\"; %s",
                       message, tap_remedy(tap));
    tap->timed_out = answer_reports_timeout(&tap->answer);
    if (tap->timed_out)
        return failure(error, "the query ran out of time (%s)", message);
    return failure(error, "the query failed: %s; --print-query shows the query",
                   *message ? message : "no reason was given");
}

/* Describes the unexpected reply in `error`. Returns whether another try may succeed. */
static bool describe_setback(struct tap *tap, struct error *error)
{
    long status = tap->reply.status;
    const char *words = tap->answer.words;
    const char *colon = *words ? ": " : "";
    bool busy = status == 408 || status == 429 || (status >= 500 && status != 501);
    if (status == 0 && tap->reply.lasting)
        return failure(error, "%s; check the network and the archive's address", tap->reply.fault);
    bool timed_out = status == 408 && answer_reports_timeout(&tap->answer);
    if (answer_reports_quota(&tap->answer) ||
        (tap->answer.kind == ANSWER_ERROR && (!busy || timed_out)))
        return query_failure(tap, error);
    if (status >= 300 && !busy)
        return failure(error, "HTTP status %ld%s%s; %s", status, colon, words,
                       tap->job_url.length ? "the job is lost, so try again"
                                           : "check the archive's address");
    if (status == 0)
        error_set(error, ERROR_FAILED, "%s", tap->reply.fault);
    else if (busy)
        error_set(error, ERROR_FAILED, "HTTP status %ld%s%s", status, colon, words);
    else if (tap->answer.kind == ANSWER_BROKEN)
        error_set(error, ERROR_FAILED, "the result is cut short or corrupt");
    else
        error_set(error, ERROR_FAILED,
                  "it sent a web page instead of a TAP answer, perhaps during maintenance%s%s",
                  colon, words);
    return true;
}

static bool wait_to_retry(const struct tap *tap, int tries, struct error *error)
{
    double asked = tap->reply.retry_after_seconds;
    if (asked > MOST_RETRY_SECONDS)
        return failure(error, "%s; it asks to be tried again in %s", error->message,
                       number_duration(asked).text);
    if (tries == MOST_TRIES)
        return failure(error, "%s (tried %d times); %s", error->message, tries, tap_remedy(tap));
    char activity[sizeof tap->activity];
    snprintf(activity, sizeof activity, "waiting for try %d of %d", tries + 1, MOST_TRIES);
    return pause_for(tap, fmax(asked, ldexp(tap->pause_seconds, tries - 1)), activity, error);
}

/* Sends one request for `path` under the job, or under the service while there is no job. */
static bool ask_once(struct tap *tap, const char *path, const char *form, enum expected expected,
                     struct error *error)
{
    struct text url = {0};
    text_printf(&url, "%s%s", text_string(tap->job_url.length ? &tap->job_url : &tap->url), path);
    bool answered = follow_redirects(tap, &url, form, expected, error);
    text_free(&url);
    tap->answer =
        answered ? answer_examine(&tap->reply.body) : (struct answer){.kind = ANSWER_OTHER};
    return answered;
}

/* Repeats the request until its answer is as expected, or another try is pointless. */
static bool ask(struct tap *tap, const char *path, const char *form, enum expected expected,
                struct error *error)
{
    for (int tries = 1;; tries++) {
        if (!ask_once(tap, path, form, expected, error))
            return false;
        if (is_as_expected(tap, expected))
            return true;
        struct error setback;
        if (!describe_setback(tap, &setback) || !wait_to_retry(tap, tries, &setback)) {
            *error = setback;
            return false;
        }
    }
}

static void set_activity(struct tap *tap, const char *activity)
{
    snprintf(tap->activity, sizeof tap->activity, "%s", activity);
}

/* Whether a job would fail as the synchronous query just did. */
static bool is_final_refusal(const struct tap *tap)
{
    const struct answer *answer = &tap->answer;
    long status = tap->reply.status;
    return answer->kind == ANSWER_ERROR && (status == 200 || status == 400) &&
           !answer_reports_timeout(answer) && !answer_reports_quota(answer) &&
           !strcasestr(answer->words, "sync");
}

/* Tries the query once at /sync. Unless that sets `*fetched` or fails, a job is needed. */
static bool try_synchronously(struct tap *tap, const char *form, bool *fetched, struct error *error)
{
    double start = wall_seconds();
    set_activity(tap, "query running");
    if (!ask_once(tap, "/sync", form, EXPECT_RESULT, error))
        return false;
    tap->run_seconds = wall_seconds() - start;
    *fetched = tap->reply.status == 200 && tap->answer.kind == ANSWER_TABLE;
    if (*fetched)
        return true;
    if (is_final_refusal(tap))
        return query_failure(tap, error);
    /* A service that is busy, or has a low row limit, may still answer the next query. */
    bool asks_to_wait = tap->reply.retry_after_seconds > 0;
    tap->jobs_only = !asks_to_wait && tap->answer.kind != ANSWER_OVERFLOW;
    if (!asks_to_wait)
        return true;
    error_set(error, ERROR_FAILED, "HTTP status %ld", tap->reply.status);
    return wait_to_retry(tap, 1, error);
}

static bool create_job(struct tap *tap, struct text *form, struct error *error)
{
    text_append(form, "&PHASE=RUN");
    set_activity(tap, "sending the query");
    if (form->failed)
        return memory_failure(error);
    if (!ask(tap, "/async", form->bytes, EXPECT_JOB, error))
        return false;
    const char *location = tap->reply.location.bytes;
    size_t length = strcspn(location, "?#;");
    text_append_bytes(&tap->job_url, location, length - (location[length - 1] == '/'));
    return !tap->job_url.failed || memory_failure(error);
}

/* Warns once about a slow queue, and fails when the job has waited or run for too long. */
static bool check_patience(struct tap *tap, double queued_seconds, struct error *error)
{
    if (tap->run_seconds > 60 * MOST_JOB_MINUTES)
        return failure(error, "the job is still running after %d minutes; %s", MOST_JOB_MINUTES,
                       tap_remedy(tap));
    if (queued_seconds > 60 * MOST_JOB_MINUTES)
        return failure(error,
                       "the job is still queued after %d minutes. The service is at fault, not "
                       "your query; %s",
                       MOST_JOB_MINUTES, tap_remedy(tap));
    if (queued_seconds < QUEUE_WARNING_SECONDS * fmin(tap->pause_seconds, 1) ||
        tap->warned_of_queue || !tap->listener.warn)
        return true;
    struct text message = {0};
    text_printf(&message,
                "The job has been in the queue of %s for %s. The service is at fault, not your "
                "query. Keep waiting, or stop and %s.",
                tap_name(tap), number_duration(queued_seconds).text, tap_remedy(tap));
    tap->listener.warn(tap->listener.context, text_string(&message));
    tap->warned_of_queue = true;
    text_free(&message);
    return true;
}

static bool await_job(struct tap *tap, struct error *error)
{
    double created = wall_seconds();
    double running_since = NAN; /* the first poll that found the job executing */
    double pause = tap->pause_seconds / 8;
    bool started = false;
    for (;;) {
        if (!ask(tap, "/phase", NULL, EXPECT_PHASE, error))
            return false;
        tap->phase = phase_named(tap->answer.words);
        double now = wall_seconds();
        if (tap->phase == PHASE_RUNNING && isnan(running_since))
            running_since = now;
        tap->run_seconds = isnan(running_since) ? 0 : now - running_since;
        if (tap->phase >= PHASE_DONE)
            return true;
        if (!check_patience(tap, isnan(running_since) ? now - created : 0, error))
            return false;
        if (tap->phase == PHASE_IDLE && !started) { /* PHASE=RUN on creation is optional */
            started = true;
            if (!ask(tap, "/phase", "PHASE=RUN", EXPECT_ANYTHING, error))
                return false;
        }
        set_activity(tap, tap->phase == PHASE_RUNNING ? "query running" : "query queued");
        if (!pause_for(tap, pause, tap->activity, error))
            return false;
        pause = fmin(1.5 * pause, 2 * tap->pause_seconds);
    }
}

static bool fetch_result(struct tap *tap, struct error *error)
{
    set_activity(tap, "receiving");
    if (tap->phase == PHASE_DONE)
        return ask(tap, "/results/result", NULL, EXPECT_RESULT, error);
    if (tap->phase == PHASE_ABORTED) {
        tap->timed_out = true;
        return failure(error, "the job was aborted, probably because it ran out of time");
    }
    bool told = ask(tap, "/error", NULL, EXPECT_ANYTHING, error);
    if (!told && (error->kind == ERROR_INTERRUPTED || tap->answer.kind == ANSWER_ERROR ||
                  answer_reports_quota(&tap->answer)))
        return false;
    if (!told)
        *tap->answer.words = '\0';
    return query_failure(tap, error);
}

/* Tried once and briefly: a job that is left behind expires by itself. */
static void post_to_job(struct tap *tap, const char *path, const char *form)
{
    struct text url = {0};
    struct http_reply reply = {0};
    struct error ignored;
    text_printf(&url, "%s%s", tap->job_url.bytes, path);
    struct http_request request = {text_string(&url), form, TIDY_SECONDS};
    http_exchange(tap->http, &request, &reply, NULL, &ignored);
    http_reply_free(&reply);
    text_free(&url);
}

static void end_job(struct tap *tap)
{
    if (!tap->job_url.length)
        return;
    if (tap->phase < PHASE_DONE) /* a service may let anonymous callers abort but not delete */
        post_to_job(tap, "/phase", "PHASE=ABORT");
    post_to_job(tap, "", "ACTION=DELETE");
    text_truncate(&tap->job_url, 0);
}

static bool fetch(struct tap *tap, const struct tap_query *query, struct error *error)
{
    /* REQUEST and FORMAT are TAP 1.0's names, which 1.1 accepts too. */
    struct text form = {0};
    text_printf(&form, "REQUEST=doQuery&LANG=ADQL&FORMAT=votable&MAXREC=%" PRId64,
                query->most_rows);
    http_form_add(&form, "QUERY", query->adql);
    bool fetched = false;
    bool ok = !form.failed || memory_failure(error);
    if (ok && query->is_small && !tap->jobs_only)
        ok = try_synchronously(tap, form.bytes, &fetched, error);
    if (ok && !fetched)
        ok = create_job(tap, &form, error) && await_job(tap, error) && fetch_result(tap, error);
    end_job(tap);
    text_free(&form);
    return ok;
}

enum tap_outcome tap_run(struct tap *tap, const struct tap_query *query, struct tap_result *result,
                         const struct progress *progress, struct error *error)
{
    tap->progress = progress;
    tap->phase = PHASE_NONE;
    tap->timed_out = false;
    *result = (struct tap_result){.votable = &tap->reply.body};
    bool fetched = fetch(tap, query, error);
    result->seconds = tap->run_seconds;
    if (fetched && tap->answer.kind == ANSWER_TABLE)
        return TAP_DONE;
    if (fetched)
        error_set(error, ERROR_FAILED, "the query has more rows than the archive gives at once");
    if (error->kind != ERROR_INTERRUPTED)
        error_locate(error, "%s", tap_name(tap));
    if (fetched)
        return TAP_TOO_MANY_ROWS;
    return tap->timed_out ? TAP_TOO_SLOW : TAP_FAILED;
}
