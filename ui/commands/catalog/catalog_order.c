#include "ui/commands/catalog/catalog_order.h"

#include "ui/commands/describe.h"

#include "ui/output/prose.h"

PRINTF_LIKE(3)
static void record(struct catalog_order *order, const char *key, const char *format, ...)
{
    size_t place = order->spec.provenance_count++;
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&order->values[place], format, arguments);
    va_end(arguments);
    order->provenance[place] = (struct provenance){key, text_string(&order->values[place])};
}

void catalog_order_describe(struct catalog_order *order, const struct call *call,
                            const struct catalog_recipe *recipe)
{
    const struct study *study = &order->study;
    catalog_layout_make(recipe, &order->layout);
    order->spec = (struct table_spec){"catalog", order->layout.columns, order->layout.count,
                                      order->provenance, 0};
    record(order, "creator", "gaiaprop %s", GAIAPROP_VERSION);
    record(order, "mean", "%s", method_name(recipe->mean).text);
    record(order, "covar", "%s", method_name(recipe->covariance).text);
    record(order, "seed", "%lld", (long long)study->seed);
    /* The vector kernels draw the same samples, so shards from unlike machines belong together. */
    record(order, "sampler", "%s, version %d", study->workers.kernel->lanes ? "vector" : "plain",
           MONTE_CARLO_VERSION);
    record(order, "biascorr", "%s", corrections_spell(study->corrections));
    record(order, "sun", "%s (R0, Z in pc; VX, VY, VZ in km/s)", call->settings.text[SETTING_SUN]);
    record(order, "cut", "radial velocity, 0 < parallax_error/parallax < %s%s",
           number_exact(recipe->max_fraction).text,
           recipe->drop_duplicated ? ", not duplicated" : "");
    if (study->workspace)
        record(order, "input", "%s", describe_selection(call, study, study->sample.releases).text);
}

bool catalog_order_to_file(struct catalog_order *order, const struct stream_input *input,
                           struct shard shard, const char *path, struct error *error)
{
    struct catalog_job job = {&order->layout, shard, table_writer_open(path, &order->spec, error),
                              NULL};
    bool ok = job.file && catalog_build(&order->study, input, &job, &order->account, error) &&
              table_writer_commit(job.file, error);
    table_writer_free(job.file);
    return ok;
}

bool catalog_order_to_table(struct catalog_order *order, const char *name, enum if_taken if_taken,
                            struct error *error)
{
    order->spec.name = name;
    struct catalog_job job = {
        &order->layout, order->shard, NULL,
        catalog_writer_open(order->study.workspace, &order->spec, if_taken, error)};
    bool ok = job.table &&
              catalog_build(&order->study, &order->input, &job, &order->account, error) &&
              catalog_writer_commit(job.table, order->account.census.releases, error);
    catalog_writer_free(job.table);
    return ok;
}

void catalog_order_free(struct catalog_order *order)
{
    for (size_t i = 0; i < order->spec.provenance_count; i++)
        text_free(&order->values[i]);
}
