/* One HTTP exchange at a time, which can be cancelled at any moment. Follows no redirect. */
#pragma once

#include "base/progress.h"
#include "base/text.h"

enum { HTTP_MOST_MEGABYTES = 1024 };

struct http_request {
    const char *url;
    const char *form;    /* the body of a POST; NULL for a GET */
    double most_seconds; /* 0 for as long as bytes keep coming */
};

/* Start from {0}. One reply can serve many exchanges. */
struct http_reply {
    long status; /* 0 if no whole answer came; `fault` then says why */
    char fault[256];
    bool lasting; /* trying again is unlikely to help */
    struct text body;
    struct text location; /* absolute; empty unless this is a redirect */
    double retry_after_seconds;
};

struct http;

/* Keeps connections and cookies between exchanges, in memory only. */
struct http *http_open(struct error *error);

/* Fails only when cancelled or out of memory: network faults are reported in `reply`. */
bool http_exchange(struct http *http, const struct http_request *request, struct http_reply *reply,
                   const struct progress *progress, struct error *error);

/* Accepts NULL. */
void http_close(struct http *http);

void http_reply_free(struct http_reply *reply);

/* Appends NAME=VALUE to a form. */
void http_form_add(struct text *form, const char *name, const char *value);

/* Appends the URL's host and port. False unless it is http or https, with no ? or # part. */
bool http_append_host(struct text *out, const char *url);
