#include "archive/http.h"

#include <curl/curl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CONNECT_SECONDS = 20, SILENT_SECONDS = 60, POLL_MILLISECONDS = 40 };

struct http {
    CURL *easy;
    CURLM *multi; /* lets us return to the caller while a server is silent */
    char fault[CURL_ERROR_SIZE];
    bool has_connected;
};

static size_t receive(char *bytes, size_t size, size_t count, void *context)
{
    struct text *body = context;
    if (body->length + size * count > (size_t)HTTP_MOST_MEGABYTES << 20)
        return 0;
    text_append_bytes(body, bytes, size * count);
    return body->failed ? 0 : size * count;
}

struct http *http_open(struct error *error)
{
    struct http *http = calloc(1, sizeof *http);
    if (http) {
        http->easy = curl_easy_init();
        http->multi = curl_multi_init();
    }
    if (!http || !http->easy || !http->multi) {
        http_close(http);
        error_set(error, ERROR_FAILED, "cannot start libcurl");
        return NULL;
    }
    CURL *easy = http->easy;
#if CURL_AT_LEAST_VERSION(7, 85, 0)
    curl_easy_setopt(easy, CURLOPT_PROTOCOLS_STR, "http,https");
#else
    curl_easy_setopt(easy, CURLOPT_PROTOCOLS, (long)(CURLPROTO_HTTP | CURLPROTO_HTTPS));
#endif
#if CURL_AT_LEAST_VERSION(7, 87, 0)
    curl_easy_setopt(easy, CURLOPT_QUICK_EXIT, 1L); /* cancelling need not wait for a name server */
#endif
    curl_easy_setopt(easy, CURLOPT_USERAGENT, "gaiaprop/" GAIAPROP_VERSION);
    curl_easy_setopt(easy, CURLOPT_ACCEPT_ENCODING, "");
    curl_easy_setopt(easy, CURLOPT_COOKIEFILE, "");
    curl_easy_setopt(easy, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(easy, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    curl_easy_setopt(easy, CURLOPT_LOW_SPEED_LIMIT, 1L);
    curl_easy_setopt(easy, CURLOPT_LOW_SPEED_TIME, (long)SILENT_SECONDS);
    curl_easy_setopt(easy, CURLOPT_ERRORBUFFER, http->fault);
    curl_easy_setopt(easy, CURLOPT_WRITEFUNCTION, receive);
    return http;
}

/* Runs the transfer to its end, unless it is cancelled. */
static bool transfer(struct http *http, CURLcode *outcome, const struct progress *progress,
                     struct error *error)
{
    CURLMcode code = curl_multi_add_handle(http->multi, http->easy);
    int running = 1;
    bool wanted = true;
    while (code == CURLM_OK && running && (wanted = progress_report(progress, NULL, 0, 0, error))) {
        code = curl_multi_perform(http->multi, &running);
        if (code == CURLM_OK && running)
            code = curl_multi_poll(http->multi, NULL, 0, POLL_MILLISECONDS, NULL);
    }
    const CURLMsg *message = curl_multi_info_read(http->multi, &running);
    *outcome = message ? message->data.result : CURLE_RECV_ERROR;
    curl_multi_remove_handle(http->multi, http->easy);
    return wanted && (code == CURLM_OK || failure(error, "libcurl: %s", curl_multi_strerror(code)));
}

static void describe_fault(const struct http *http, CURLcode outcome, struct http_reply *reply)
{
    bool too_large = outcome == CURLE_WRITE_ERROR;
    if (too_large)
        snprintf(reply->fault, sizeof reply->fault, "its answer exceeds %d MB",
                 HTTP_MOST_MEGABYTES);
    else
        snprintf(reply->fault, sizeof reply->fault, "%s",
                 *http->fault ? http->fault : curl_easy_strerror(outcome));
    /* A server that has answered before may be restarting; any other is unreachable. */
    reply->lasting = too_large || !http->has_connected || outcome == CURLE_UNSUPPORTED_PROTOCOL ||
                     outcome == CURLE_PEER_FAILED_VERIFICATION;
}

static void read_headers(const struct http *http, struct http_reply *reply)
{
    char *location = NULL;
    curl_off_t retry_after = 0;
    curl_easy_getinfo(http->easy, CURLINFO_RESPONSE_CODE, &reply->status);
    curl_easy_getinfo(http->easy, CURLINFO_REDIRECT_URL, &location);
    curl_easy_getinfo(http->easy, CURLINFO_RETRY_AFTER, &retry_after);
    text_append(&reply->location, location ? location : "");
    reply->retry_after_seconds = (double)retry_after;
}

bool http_exchange(struct http *http, const struct http_request *request, struct http_reply *reply,
                   const struct progress *progress, struct error *error)
{
    *reply = (struct http_reply){.body = reply->body, .location = reply->location};
    text_truncate(&reply->body, 0);
    text_truncate(&reply->location, 0);
    curl_easy_setopt(http->easy, CURLOPT_URL, request->url);
    curl_easy_setopt(http->easy, CURLOPT_WRITEDATA, &reply->body);
    curl_easy_setopt(http->easy, CURLOPT_TIMEOUT_MS, (long)(1000 * request->most_seconds));
    if (request->form)
        curl_easy_setopt(http->easy, CURLOPT_POSTFIELDS, request->form);
    else
        curl_easy_setopt(http->easy, CURLOPT_HTTPGET, 1L);

    CURLcode outcome;
    if (!transfer(http, &outcome, progress, error))
        return false;
    long bytes_sent = 0;
    curl_easy_getinfo(http->easy, CURLINFO_REQUEST_SIZE, &bytes_sent);
    http->has_connected |= bytes_sent > 0;
    if (outcome == CURLE_OK)
        read_headers(http, reply);
    else
        describe_fault(http, outcome, reply);
    return !(reply->body.failed || reply->location.failed) || memory_failure(error);
}

void http_close(struct http *http)
{
    if (!http)
        return;
    curl_easy_cleanup(http->easy);
    curl_multi_cleanup(http->multi);
    free(http);
}

void http_reply_free(struct http_reply *reply)
{
    text_free(&reply->body);
    text_free(&reply->location);
}

void http_form_add(struct text *form, const char *name, const char *value)
{
    char *escaped = curl_easy_escape(NULL, value, 0);
    text_append_item(form, "&", name);
    text_printf(form, "=%s", escaped ? escaped : "");
    form->failed |= !escaped;
    curl_free(escaped);
}

bool http_append_host(struct text *out, const char *url)
{
    CURLU *parsed = curl_url();
    char *scheme = NULL;
    char *host = NULL;
    char *port = NULL;
    bool ok = parsed && !strpbrk(url, "?#") && !curl_url_set(parsed, CURLUPART_URL, url, 0) &&
              !curl_url_get(parsed, CURLUPART_SCHEME, &scheme, 0) &&
              (strcmp(scheme, "http") == 0 || strcmp(scheme, "https") == 0) &&
              !curl_url_get(parsed, CURLUPART_HOST, &host, 0);
    if (ok)
        text_append(out, host);
    if (ok && !curl_url_get(parsed, CURLUPART_PORT, &port, 0))
        text_printf(out, ":%s", port);
    curl_free(scheme);
    curl_free(host);
    curl_free(port);
    curl_url_cleanup(parsed);
    return ok;
}
