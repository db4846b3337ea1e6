/* A function that can fail returns a `success`, and leaves the cause in its `struct error`. A
 * `bool` is always the answer to a question. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <wedge/wedge.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

/* Its values are those of a condition, so that steps can be chained with &&. */
typedef enum { FAILED, OK } success;

enum { ERROR_MESSAGE_SIZE = 2048 };

struct error {
    wedge_error code;
    char message[ERROR_MESSAGE_SIZE];
};

/* Keeps the first error only: later ones are its consequences. */
void error_set(struct error *error, wedge_error code, const char *format, ...) PRINTF_LIKE(3, 4);

/* Puts "place: " before the message. */
void error_locate(struct error *error, const char *place);

void error_clear(struct error *error);

/* Macros, so that the compiler and the analyzer see the FAILED. */
#define FAIL(error, code, ...) (error_set(error, code, __VA_ARGS__), (success)FAILED)
#define FAIL_INPUT(error, ...) FAIL(error, WEDGE_ERROR_INPUT, __VA_ARGS__)
#define TRY(call)                                                                                  \
    do {                                                                                           \
        if (!(call))                                                                               \
            return FAILED;                                                                         \
    } while (0)
