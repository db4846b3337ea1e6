#include "driver/trace.h"

#include "io/csv.h"

#include <inttypes.h>

enum { BYTES_PER_WRITE = 1 << 16 };

success trace_open(struct trace *trace, const char *path, const struct problem *problem) {
    *trace = (struct trace){.pending = {.error = problem->arena.error}};
    TRY(output_open(&trace->output, path, problem->arena.error));
    text_print(&trace->pending, "cycle,step,kind,row,objective");
    for (int64_t j = 0; j < problem->columns; j++) {
        TRY(problem_name_column(problem, j, &trace->columns));
        text_append(&trace->pending, ",", 1);
        csv_append_name(&trace->pending, trace->columns.items[j]);
    }
    text_append(&trace->pending, "\n", 1);
    return !trace->pending.failed;
}

static void flush(struct trace *trace) {
    trace->failed =
        trace->failed || trace->pending.failed ||
        !output_append(&trace->output, trace->pending.characters, trace->pending.length);
    trace->pending.length = 0;
}

/* A row is given by its number, from 1, and a bound as "lower:x1". */
static void append_constraint(struct trace *trace, int64_t constraint) {
    if (constraint >= 0) {
        text_print(&trace->pending, "%" PRId64, constraint_index(constraint) + 1);
    } else if (constraint != NO_CONSTRAINT) {
        struct text name = {.error = trace->pending.error};
        text_print(&name, "%s:%s", constraint_is_upper(constraint) ? "upper" : "lower",
                   trace->columns.items[constraint_index(constraint)]);
        csv_append_name(&trace->pending, name.failed ? "" : name.characters);
        trace->failed |= name.failed;
        text_free(&name);
    }
}

void trace_step(void *user, const struct step *step) {
    struct trace *trace = user;
    text_print(&trace->pending, "%" PRId64 ",%" PRId64 ",%s,", step->cycle, step->number,
               step->kind);
    append_constraint(trace, step->constraint);
    csv_append_number(&trace->pending, step->objective);
    for (int64_t j = 0; j < trace->columns.count; j++)
        csv_append_number(&trace->pending, step->x[j]);
    text_append(&trace->pending, "\n", 1);
    if (trace->pending.length >= BYTES_PER_WRITE)
        flush(trace);
}

success trace_finish(struct trace *trace, bool keep) {
    if (keep)
        flush(trace);
    text_free(&trace->pending);
    names_free(&trace->columns);
    return output_finish(&trace->output, keep && !trace->failed);
}
