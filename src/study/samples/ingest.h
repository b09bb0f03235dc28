/* Reads tables into a sample, and accounts for every row. */
#pragma once

#include "store/sample_writer.h"
#include "study/census.h"
#include "table/read/source_reader.h"

struct ingest;

/* `request` and `notes` must outlive it. The sample is stored whole, by ingest_commit(), or not
 * at all. */
struct ingest *ingest_open(struct workspace *workspace, const struct sample_request *request,
                           const struct progress *progress, struct text *notes,
                           struct error *error);

/* For read_options.numbers_used. */
int64_t ingest_numbers_used(const struct ingest *ingest);

/* Reads to the table's end. Notes on how it was read name it by `label`; NULL is for a table
 * that the user never sees, whose format and lines would mean nothing. */
bool ingest_table(struct ingest *ingest, struct source_reader *reader, const char *label,
                  struct error *error);

/* Fails if there was no row to store. */
bool ingest_commit(struct ingest *ingest, struct sample_outcome *outcome, struct error *error);

/* Accepts NULL. */
void ingest_free(struct ingest *ingest);

/* Appends what a reader matched, assumed and rejected. */
void read_report_describe(const struct read_report *report, const char *label, struct text *notes);
