/* A function that can fail takes a `struct error *` last, and returns false or NULL once it has
 * filled it. A message gives the place, the cause and the remedy, without a final full stop. */
#pragma once

#include <stdbool.h>

enum error_kind { ERROR_NONE, ERROR_FAILED, ERROR_USAGE, ERROR_INTERRUPTED };

struct error {
    enum error_kind kind;
    char message[2048];
};

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

void error_set(struct error *error, enum error_kind kind, const char *format, ...) PRINTF_LIKE(3);

/* Puts "PLACE: " before the message. */
void error_locate(struct error *error, const char *format, ...) PRINTF_LIKE(2);

/* For `return failure(error, ...)`. Macros, so that static analysis sees the false. */
#define failure(error, ...) (error_set(error, ERROR_FAILED, __VA_ARGS__), false)
#define usage_failure(error, ...) (error_set(error, ERROR_USAGE, __VA_ARGS__), false)
#define memory_failure(error) failure(error, "out of memory")
