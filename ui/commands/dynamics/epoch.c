#include "study/dynamics/moved.h"
#include "study/star/walk.h"
#include "ui/commands/describe.h"
#include "ui/commands/dynamics/commands.h"
#include "ui/output/prose.h"

/* The first of source_fields: the six values, their errors and the ten correlations. */
enum { ASTROMETRY_FIELDS = 2 * INPUT_COUNT + CORRELATION_COUNT, STARS_PER_REPORT = 4096 };

struct moving {
    struct call *call;
    struct study study;
    struct walk walk;
    double year;
    double longest_years; /* that any star was moved by */
    int64_t star_count, unmoved, without_epoch;
};

static bool is_epoch(const struct field *field)
{
    return field->offset == offsetof(struct source, ref_epoch);
}

/* The columns after flags let `load` treat the stars as it treated the originals. */
static void add_columns(struct grid *data)
{
    grid_columns(data, "source_id,ref_epoch");
    for (int i = 0; i < FIELD_COUNT; i++) {
        if (i == ASTROMETRY_FIELDS)
            grid_columns(data, "<flags,<name,<release");
        if (!is_epoch(&source_fields[i]))
            grid_column(data, source_fields[i].name, false);
    }
}

static void add_row(struct grid *data, const struct moved *moved, const char *name)
{
    const struct source *source = &moved->source;
    grid_integer(data, source->id);
    grid_real(data, source->ref_epoch);
    for (int i = 0; i < ASTROMETRY_FIELDS; i++)
        grid_real(data, source_get(source, &source_fields[i]));
    if (moved->obstacle)
        grid_printf(data, "%s%s%s", flags_spell(moved->flags).text, moved->flags ? " " : "",
                    moved->obstacle);
    else
        grid_text(data, moved->flags ? flags_spell(moved->flags).text : NULL);
    grid_text(data, *name ? name : NULL);
    grid_text(data, release_name(source->release));
    for (const struct field *field = source_fields + ASTROMETRY_FIELDS;
         field < source_fields + FIELD_COUNT; field++) {
        double value = source_get(source, field);
        bool is_whole = field->kind != FIELD_REAL && fabs(value) < 1e15 && value == floor(value);
        if (!is_epoch(field))
            grid_add(data, is_whole ? cell_integer((int64_t)value) : cell_real(value));
    }
}

static void display_heading(const struct moving *moving, struct text *out)
{
    const struct study *study = &moving->study;
    struct text stars = {0};
    if (walk_is_of_sample(study, &moving->walk))
        text_printf(&stars, " for %s",
                    describe_selection(moving->call, study, study->sample.releases).text);
    else
        append_what_if(moving->call, &stars);
    prose_paragraph(out, "ICRS positions at J%s%s", number_exact(moving->year).text,
                    text_string(&stars));
    text_printf(out, "%-19s %14s %14s %9s %9s %9s\n", "source_id", "ra", "dec", "ra_error",
                "dec_error", "parallax");
    text_printf(out, "%-19s %14s %14s %9s %9s %9s\n", "", "deg", "deg", "mas", "mas", "mas");
    text_free(&stars);
}

static void display_row(const struct moved *moved, struct text *out)
{
    const struct source *source = &moved->source;
    text_printf(out, "%-19lld ", (long long)source->id);
    if (moved->obstacle)
        text_printf(out, "not moved: %s\n", moved->obstacle);
    else
        text_printf(out, "%14.9f %14.9f %9.3f %9.3f %9.3f\n", source->value[INPUT_RA],
                    source->value[INPUT_DEC], source->error[INPUT_RA], source->error[INPUT_DEC],
                    source->value[INPUT_PARALLAX]);
}

static bool take_star(void *context, const struct subject *subject, struct error *error)
{
    struct moving *moving = context;
    struct result *result = &moving->call->result;
    struct census *census = &moving->walk.census;
    struct moved moved = moved_make(subject, moving->year);
    double epoch = source_epoch(&subject->source);
    int64_t done = census_total(census);
    if (subject->defect && subject_has_astrometry(subject)) /* the walk counts it as unusable */
        applied_add(&census->applied, &subject->star);
    census_add_flags(census, moved.flags);
    moving->unmoved += moved.obstacle && !isnan(epoch);
    moving->without_epoch += isnan(epoch) != 0;
    moving->longest_years = fmax(moving->longest_years, fabs(moving->year - epoch));
    add_row(&result->data, &moved, subject->name);
    if (result->format == FORMAT_TABLE && done == 1)
        display_heading(moving, &result->display);
    if (result->format == FORMAT_TABLE)
        display_row(&moved, &result->display);
    return call_flush(moving->call, false, error) &&
           (done % STARS_PER_REPORT ||
            progress_report(moving->study.progress, "moving", (double)done,
                            (double)moving->star_count, error));
}

static void add_notes(struct moving *moving)
{
    const struct census *census = &moving->walk.census;
    struct result *result = &moving->call->result;
    struct text *notes = &result->notes;
    if (moving->unmoved)
        text_printf(notes, "%s not moved: no usable parallax or proper motion; see flags\n",
                    number_counted(moving->unmoved, "star").text);
    if (moving->without_epoch)
        text_printf(notes, "%s not moved: the epoch is unknown; add --with ref_epoch=YEAR\n",
                    number_counted(moving->without_epoch, "star").text);
    census_describe_flags(census, FLAGS_TO_NOTE, notes);
    if (moving->longest_years > STRAIGHT_YEARS_MOST)
        text_append(notes, "The stars move in straight lines. Beyond 2,000 years, the Galaxy's "
                           "gravity can add over 1 mas, which the errors leave out.\n");
    struct applied_text corrections = applied_describe(&census->applied, moving->study.corrections);
    if (result->format == FORMAT_TABLE && !moving->call->table_file)
        prose_paragraph(&result->display,
                        "\nCorrections: %s. For the motions and correlations, add --format csv or "
                        "-o FILE.",
                        corrections.text);
    else if (moving->study.corrections)
        text_printf(notes, "Corrections: %s.\n", corrections.text);
    note_if_simulated(moving->call, census->releases);
}

static bool run_epoch(struct call *call, struct error *error)
{
    struct moving moving = {
        .call = call,
        .walk = {call->arguments + 1, call->argument_count - 1, take_star, &moving,
                 .wants_unusable = true},
    };
    struct study *study = &moving.study;
    if (!moved_parse_year(call->arguments[0], &moving.year, error) ||
        !call_study(call, study, error))
        return false;
    study->prior = (struct prior){0}; /* astrometry needs no distance */
    add_columns(&call->result.data);
    if (!walk_count(study, &moving.walk, &moving.star_count, error) ||
        !walk_stars(study, &moving.walk, error))
        return false;
    if (census_total(&moving.walk.census))
        add_notes(&moving);
    call_record_stars(call, study, &moving.walk.census);
    if (walk_is_of_sample(study, &moving.walk)) {
        call_record(call, "sample", "%s", study->sample.name);
        if (study->where)
            call_record(call, "where", "%s", study->where);
    }
    call->result.about.epoch = moving.year;
    call->result.is_partial = census_total(&moving.walk.census) > 0;
    return walk_check(&moving.walk, error);
}

static const struct option options[] = {WITH_OPTION, {0}};

static enum value_kind kind_after_year(const char *year)
{
    (void)year;
    return VALUE_STAR;
}

const struct command epoch_command = {
    .name = "epoch",
    .arguments = "YEAR [STAR...]",
    .least = 1,
    .most = ANY_COUNT,
    .summary = "Move astrometry and its covariance to another epoch",
    .details =
        "Moves the stars that you name, or else every selected source, to a Julian year. It uses "
        "Gaia's own model of straight motion, with perspective. csv, json and -o give the six "
        "values, six errors and ten correlations under the archive's names, and load reads them "
        "back. Corrections are applied first, and marked so that they are not applied twice; "
        "--corrections none keeps the catalogue's values. A missing radial velocity is taken as "
        "0 +/- 30 km/s for the motion, and stays missing.",
    .examples = "epoch 2000 Proxima Centauri\n"
                "epoch 2030.5 --sample stars --corrections none -o stars_2030.ecsv\n",
    .options = options,
    .settings = "sample, where, corrections, format",
    .kind_after = kind_after_year,
    .run = run_epoch,
};
