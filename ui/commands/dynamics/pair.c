#include "base/parallel.h"
#include "study/dynamics/moved.h"
#include "study/dynamics/pair_list.h"
#include "ui/commands/describe.h"
#include "ui/commands/dynamics/commands.h"
#include "ui/commands/dynamics/pair_table.h"
#include "ui/output/prose.h"

#include <stdlib.h>
#include <string.h>

/* A list is worked through in groups of about this many draws per thread, so that it streams, shows
 * progress and can be stopped. */
enum { GROUP_DRAWS = 400000, GROUP_PAIRS_MOST = 1024 };

struct entry {
    struct subject stars[2];
    struct cell ids[2];
    bool is_found, is_done;
    struct pair pair;
};

struct pairing {
    struct call *call;
    struct study study;
    struct method method;
    struct census census; /* of the stars, but its flags count pairs */
    int64_t pairs, remarks[PAIR_REMARK_COUNT];
    size_t waiting, group_size;
    struct entry *group;
    struct error first_miss;
    struct strays strays;
};

static void estimate_entry(void *context, size_t item, int worker)
{
    (void)worker;
    const struct pairing *pairing = context;
    struct entry *entry = &pairing->group[item];
    entry->pair = pair_empty(PAIR_NOT_FOUND);
    entry->is_done =
        !entry->is_found || pair_estimate(&entry->stars[0], &entry->stars[1], pairing->method,
                                          pairing->study.seed, &entry->pair);
}

static void add_entry(struct pairing *pairing, const struct entry *entry)
{
    for (const struct subject *star = entry->stars; entry->is_found && star < entry->stars + 2;
         star++) {
        census_add_source(&pairing->census, &star->source, star->defect);
        strays_add(&pairing->strays, star);
        if (subject_has_astrometry(star))
            applied_add(&pairing->census.applied, &star->star);
    }
    census_add_flags(&pairing->census, entry->pair.flags);
    for (int i = 0; i < PAIR_REMARK_COUNT; i++)
        pairing->remarks[i] += entry->pair.remarks >> i & 1;
    pairing->pairs++;
    pair_row(&pairing->call->result.data, entry->ids, &entry->pair);
}

static bool finish_group(struct pairing *pairing, struct error *error)
{
    struct result *result = &pairing->call->result;
    size_t count = pairing->waiting;
    pairing->waiting = 0;
    parallel_for(count, pairing->study.workers.threads, estimate_entry, pairing);
    for (const struct entry *entry = pairing->group; entry < pairing->group + count; entry++) {
        if (!entry->is_done)
            return memory_failure(error);
        if (result->format == FORMAT_TABLE && !pairing->pairs)
            pair_display_heading(&result->display);
        if (result->format == FORMAT_TABLE)
            pair_display_listed(entry->ids, &entry->pair, &result->display);
        add_entry(pairing, entry);
    }
    return call_flush(pairing->call, false, error) &&
           progress_report(pairing->study.progress, "pairs", (double)pairing->pairs, 0, error);
}

static bool take_listed(void *context, const char *first, const char *second, int64_t place,
                        struct error *error)
{
    struct pairing *pairing = context;
    struct entry *entry = &pairing->group[pairing->waiting++];
    entry->is_found = true;
    for (int i = 0; i < 2; i++) {
        const char *text = i ? second : first;
        enum read_status status = subject_look_up(&pairing->study, text, &entry->stars[i], error);
        if (status == READ_FAILED)
            return false;
        int64_t id = entry->stars[i].source.id;
        bool has_id = status == READ_ROW || number_parse_integer(text, strlen(text), &id);
        entry->ids[i] = has_id ? cell_integer(id) : cell_text(NULL);
        entry->is_found &= status == READ_ROW;
        if (status == READ_END && !pairing->first_miss.kind) {
            pairing->first_miss = *error;
            error_locate(&pairing->first_miss, "the first is in line or row %lld",
                         (long long)place);
        }
    }
    return pairing->waiting < pairing->group_size || finish_group(pairing, error);
}

static bool run_list(struct pairing *pairing, const char *path, struct error *error)
{
    if (strcmp(path, "-") == 0 && !pairing->call->session->stdin_is_free)
        return usage_failure(error, "standard input holds the commands; give the list as a file");
    size_t per_thread = 1 + GROUP_DRAWS / (size_t)(pair_draws(pairing->method) + 1);
    size_t size = per_thread * (size_t)pairing->study.workers.threads;
    pairing->group_size = size < GROUP_PAIRS_MOST ? size : GROUP_PAIRS_MOST;
    pairing->group = malloc(pairing->group_size * sizeof *pairing->group);
    struct pair_list_visitor visitor = {take_listed, pairing};
    bool ok = (pairing->group || memory_failure(error)) &&
              pair_list_read(path, pairing->study.progress, &visitor, error) &&
              finish_group(pairing, error);
    free(pairing->group);
    call_record(pairing->call, "list", "%s", path);
    return ok;
}

static bool find_two(const struct pairing *pairing, struct entry *entry, struct error *error)
{
    const struct call *call = pairing->call;
    size_t at = 0, count = call->argument_count;
    for (int i = 0; i < 2; i++) {
        struct subject *star = &entry->stars[i];
        if (at == count)
            return usage_failure(error, "name two stars, the brighter first, or give --list FILE");
        if (subject_next(&pairing->study, call->arguments, count, &at, star, error) != READ_ROW ||
            !(subject_has_astrometry(star) || subject_refuse(star, error)))
            return false;
        entry->ids[i] = cell_integer(star->source.id);
    }
    return at == count || usage_failure(error, "name just two stars; for more, give --list FILE");
}

static bool run_two(struct pairing *pairing, struct error *error)
{
    struct entry entry = {.is_found = true};
    struct call *call = pairing->call;
    if (!find_two(pairing, &entry, error))
        return false;
    if (!pair_estimate(&entry.stars[0], &entry.stars[1], pairing->method, pairing->study.seed,
                       &entry.pair))
        return memory_failure(error);
    if (entry.pair.remarks & 1U << PAIR_SAME_STAR)
        return usage_failure(error, "both are the same star; name two different ones");
    if (entry.pair.remarks & 1U << PAIR_UNUSABLE)
        return failure(error, "the stars' epochs differ, and the second cannot be moved to the "
                              "first one's; try them in the other order");
    add_entry(pairing, &entry);
    if (call->result.format != FORMAT_TABLE)
        return true;
    prose_paragraph(&call->result.display, "First:  %s\nSecond: %s\n",
                    describe_subject(call, &entry.stars[0]).text,
                    describe_subject(call, &entry.stars[1]).text);
    pair_display(&entry.pair, &call->result.display);
    memset(pairing->remarks, 0, sizeof pairing->remarks); /* they have been spelled out */
    return true;
}

static void add_notes(const struct pairing *pairing)
{
    struct call *call = pairing->call;
    struct text *notes = &call->result.notes, basis = {0};
    for (int i = 0; i < PAIR_REMARK_COUNT; i++)
        if (pairing->remarks[i] && i != PAIR_NOT_FOUND)
            text_printf(notes, "%s: %s\n", number_counted(pairing->remarks[i], "pair").text,
                        pair_remark_meanings[i].meaning);
    for (int i = 0; i < FLAG_COUNT; i++) /* a hidden companion matters here, so RUWE does too */
        if (pairing->census.flags[i] && ((FLAGS_TO_NOTE | FLAG_HIGH_RUWE) & 1U << i))
            text_printf(notes, "%s: %s\n", number_counted(pairing->census.flags[i], "pair").text,
                        flag_meanings[i].meaning);

    int64_t draws = pair_draws(pairing->method);
    if (draws)
        text_printf(&basis, "%s draws, seed %lld", number_grouped(draws).text,
                    (long long)pairing->study.seed);
    else
        text_append(&basis, "linear");
    call_record(call, "method", "%s", text_string(&basis));
    text_printf(&basis, "; corrections %s; prior %s",
                applied_describe(&pairing->census.applied, pairing->study.corrections).text,
                prior_name(&pairing->study.prior));
    append_what_if(call, &basis);
    if (call->result.format == FORMAT_TABLE)
        prose_paragraph(&call->result.display,
                        "Both stars are put at the first one's distance, and perspective is taken "
                        "out. Method: %s.",
                        text_string(&basis));
    else if (!call->table_file)
        text_printf(notes, "Method: %s.\n", text_string(&basis));
    text_free(&basis);
    note_if_simulated(call, pairing->census.releases);
}

static bool run_pair(struct call *call, struct error *error)
{
    struct pairing pairing = {.call = call, .method = METHOD_AUTO};
    const char *list = call_option(call, "list"), *method = call_option(call, "method");
    if (list && call->argument_count)
        return usage_failure(error, "name two stars or give --list FILE, not both");
    if (method && !pair_parse_method(method, &pairing.method, error)) {
        error_locate(error, "--method");
        return false;
    }
    pair_columns(&call->result.data);
    if (!call_study(call, &pairing.study, error) ||
        !(list ? run_list(&pairing, list, error) : run_two(&pairing, error)))
        return false;
    pairing.study.where = NULL; /* it selects nothing here */
    note_kept_errors(&pairing.study, NULL);
    strays_note(&pairing.strays, &pairing.study);
    add_notes(&pairing);
    call_record_stars(call, &pairing.study, &pairing.census);
    call->result.is_partial = true;
    int64_t missing = pairing.remarks[PAIR_NOT_FOUND];
    return !missing || failure(error, "%s without a result, because a star was not found; %s",
                               number_counted(missing, "pair").text, pairing.first_miss.message);
}

static const struct option options[] = {
    {"list", "FILE", "Take the pairs from two columns of ids", VALUE_FILE, NULL},
    {"method", "METHOD", "auto (10,000 draws), a Monte Carlo method, or linear for nominal values",
     VALUE_METHOD, NULL},
    WITH_OPTION,
    {0},
};

const struct command pair_command = {
    .name = "pair",
    .arguments = "[STAR STAR]",
    .most = ANY_COUNT,
    .summary = "Give a wide binary's separation and relative motion",
    .details =
        "Gives theta (arcsec), the projected separation (au), the relative speed on the sky dv "
        "(km/s), and the angle between separation and motion (0 to 180 degrees). It uses both "
        "stars' full covariances, and takes out perspective. The first star's parallax serves for "
        "both, so name the brighter one first. The flags parallaxes_disagree and "
        "angle_unconstrained mark parallaxes more than 3 sigma apart, and a relative motion within "
        "3 sigma of zero. A list has just two columns, or two whose names begin with source_id. "
        "Its stars must be loaded first.",
    .examples = "pair 7 8\n"
                "sql \"SELECT 7 AS source_id1, 8 AS source_id2\" -o pairs.csv\n"
                "pair --list pairs.csv -o binaries.ecsv\n",
    .options = options,
    .settings = "sample, corrections, prior, seed, threads, format",
    .argument_kind = VALUE_STAR,
    .run = run_pair,
};
