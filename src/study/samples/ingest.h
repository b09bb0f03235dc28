/* Reads tables into a sample, and accounts for every row. */
#pragma once

#include "store/sample_writer.h"
#include "study/samples/load_report.h"

struct ingest;

/* `request` and `notes` must outlive it. The sample is stored whole, by ingest_commit(), or not
 * at all. The report says which of the `corrections` will apply; the values are stored as read. */
struct ingest *ingest_open(struct workspace *workspace, const struct sample_request *request,
                           unsigned corrections, const struct progress *progress,
                           struct text *notes, struct error *error);

/* For read_options.numbers_used. */
int64_t ingest_numbers_used(const struct ingest *ingest);

/* Reads to the table's end. Notes on how it was read name it by `label`; NULL is for a table
 * that the user never sees, whose format and lines would mean nothing. */
bool ingest_table(struct ingest *ingest, struct source_reader *reader, const char *label,
                  struct error *error);

/* Appends the report to the notes. Fails if there was no row to store. */
bool ingest_commit(struct ingest *ingest, struct sample_outcome *outcome, struct error *error);

/* Accepts NULL. */
void ingest_free(struct ingest *ingest);
