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
    MOST_JOB_MINUTES = 30,
    TIDY_SECONDS = 1, /* for each request that ends a job, as a user who cancelled is waiting */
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

/* What a request should bring. Anything else with status 200 is some page in the service's place.
 */
enum expected { EXPECT_JOB, EXPECT_PHASE, EXPECT_RESULT, EXPECT_ANYTHING };

struct tap {
    struct http *http;
    struct text jobs_url, name;
    double pause_seconds;

    /* The query in hand. */
    const struct progress *progress;
    char activity[80];
    struct text job_url; /* empty until the job exists */
    enum phase phase;
    struct http_reply reply; /* the latest */
    struct answer answer;    /* what its body is */
    bool timed_out;          /* the service said that the job took too long */
};

struct tap *tap_open(const char *url, double pause_seconds, struct error *error)
{
    struct tap *tap = calloc(1, sizeof *tap);
    if (!tap) {
        (void)memory_failure(error);
        return NULL;
    }
    tap->pause_seconds = pause_seconds;
    int length = (int)strlen(url);
    while (length > 0 && url[length - 1] == '/')
        length--;
    text_printf(&tap->jobs_url, "%.*s/async", length, url);
    if (http_append_host(&tap->name, url))
        tap->http = http_open(error);
    else
        error_set(error, ERROR_USAGE,
                  "'%s' is not the address of an archive; give a TAP service's http or https "
                  "address, such as " TAP_DEFAULT_URL,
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

void tap_close(struct tap *tap)
{
    if (!tap)
        return;
    http_close(tap->http);
    http_reply_free(&tap->reply);
    text_free(&tap->jobs_url);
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

/* UWS answers a POST with 303 and the job's address, and some services with 302. Any other
 * redirect means that the service has moved, and the POST is sent again there. */
static bool acknowledges_post(const struct http_reply *reply, enum expected expected)
{
    if (!reply->location.length)
        return false;
    const char *jobs = strstr(reply->location.bytes, "/async/");
    bool to_job = jobs && jobs[strlen("/async/")] != '\0';
    return reply->status == 303 || (reply->status == 302 && (to_job || expected != EXPECT_JOB));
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
        if (!location->length || (form && acknowledges_post(&tap->reply, expected)))
            return true;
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

/* No standard marks a job that ran out of time, so this goes by the message. */
static bool tells_of_timeout(const char *message)
{
    static const char *const signs[] = {"timeout", "time out", "timed out", "execution time"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strcasestr(message, signs[i]))
            return true;
    return false;
}

static bool job_failure(struct tap *tap, const char *message, struct error *error)
{
    tap->timed_out = tells_of_timeout(message);
    if (tap->timed_out)
        return failure(error, "the query ran out of time (%s)", message);
    return failure(error, "the query failed: %s; --print-query shows what was asked",
                   *message ? message : "no reason was given");
}

/* Describes the unexpected reply in `error`. Returns whether another try may do better. */
static bool describe_setback(struct tap *tap, struct error *error)
{
    long status = tap->reply.status;
    const char *words = tap->answer.words;
    const char *colon = *words ? ": " : "";
    bool busy = status == 408 || status == 429 || (status >= 500 && status != 501);
    if (status == 0 && tap->reply.lasting)
        return failure(error, "%s; check the network and the archive's address", tap->reply.fault);
    if (tap->answer.kind == ANSWER_ERROR && (!busy || (status == 408 && tells_of_timeout(words))))
        return job_failure(tap, words, error);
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
                  "a page came in place of a TAP answer, as in maintenance%s%s", colon, words);
    return true;
}

static bool wait_to_retry(const struct tap *tap, int tries, struct error *error)
{
    double asked = tap->reply.retry_after_seconds;
    if (asked > MOST_RETRY_SECONDS)
        return failure(error, "%s; it asks to be tried again in %s", error->message,
                       number_duration(asked).text);
    if (tries == MOST_TRIES)
        return failure(error, "%s (tried %d times); try later, or a mirror with --archive",
                       error->message, tries);
    char activity[sizeof tap->activity];
    snprintf(activity, sizeof activity, "waiting for try %d of %d", tries + 1, MOST_TRIES);
    return pause_for(tap, fmax(asked, ldexp(tap->pause_seconds, tries - 1)), activity, error);
}

/* Asks for `path` under the job, or under the list of jobs while there is none. */
static bool ask(struct tap *tap, const char *path, const char *form, enum expected expected,
                struct error *error)
{
    const struct text *base = tap->job_url.length ? &tap->job_url : &tap->jobs_url;
    for (int tries = 1;; tries++) {
        struct text url = {0};
        text_printf(&url, "%s%s", text_string(base), path);
        bool answered = follow_redirects(tap, &url, form, expected, error);
        text_free(&url);
        if (!answered)
            return false;
        tap->answer = answer_examine(&tap->reply.body);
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

static bool create_job(struct tap *tap, const char *adql, int64_t most_rows, struct error *error)
{
    /* REQUEST and FORMAT are TAP 1.0's names, which 1.1 accepts too. */
    struct text form = {0};
    text_printf(&form, "REQUEST=doQuery&LANG=ADQL&FORMAT=votable&PHASE=RUN&MAXREC=%" PRId64,
                most_rows);
    http_form_add(&form, "QUERY", adql);
    set_activity(tap, "sending the query");
    bool ok = form.failed ? memory_failure(error) : ask(tap, "", form.bytes, EXPECT_JOB, error);
    text_free(&form);
    if (!ok)
        return false;
    const char *location = tap->reply.location.bytes;
    size_t length = strcspn(location, "?#;");
    text_append_bytes(&tap->job_url, location, length - (location[length - 1] == '/'));
    return !tap->job_url.failed || memory_failure(error);
}

static bool await_job(struct tap *tap, struct error *error)
{
    double deadline = wall_seconds() + 60 * MOST_JOB_MINUTES;
    double pause = tap->pause_seconds / 8;
    bool started = false;
    while (wall_seconds() < deadline) {
        if (!ask(tap, "/phase", NULL, EXPECT_PHASE, error))
            return false;
        tap->phase = phase_named(tap->answer.words);
        if (tap->phase >= PHASE_DONE)
            return true;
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
    return failure(error, "the job has not ended in %d minutes; try later", MOST_JOB_MINUTES);
}

static bool fetch_result(struct tap *tap, struct error *error)
{
    set_activity(tap, "receiving");
    if (tap->phase == PHASE_DONE)
        return ask(tap, "/results/result", NULL, EXPECT_RESULT, error);
    if (tap->phase == PHASE_ABORTED) {
        tap->timed_out = true;
        return failure(error, "the job was aborted, as is one that runs out of time");
    }
    bool told = ask(tap, "/error", NULL, EXPECT_ANYTHING, error);
    if (!told && (error->kind == ERROR_INTERRUPTED || tap->answer.kind == ANSWER_ERROR))
        return false;
    return job_failure(tap, told ? tap->answer.words : "", error);
}

/* Tried once and briefly: a job that stays expires by itself. */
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

enum tap_outcome tap_query(struct tap *tap, const char *adql, int64_t most_rows,
                           const struct text **result, const struct progress *progress,
                           struct error *error)
{
    tap->progress = progress;
    tap->phase = PHASE_NONE;
    tap->timed_out = false;
    bool fetched = create_job(tap, adql, most_rows, error) && await_job(tap, error) &&
                   fetch_result(tap, error);
    end_job(tap);
    *result = &tap->reply.body;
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
