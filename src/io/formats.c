#include "io/formats.h"

#include "io/csv.h"
#include "io/hdf5/hdf5_format.h"
#include "io/json.h"
#include "io/lp/lp.h"
#include "io/model_file/model_file.h"
#include "io/mps/mps.h"
#include "io/nl/nl_file.h"
#include "io/output.h"

enum { MOST_SUFFIXES = 7 };

/* A format lacks the functions for what it cannot hold. */
static const struct format {
    const char *suffixes[MOST_SUFFIXES];
    bool (*recognizes)(const char *path);
    success (*read_problem)(const struct input *input);
    success (*write_problem)(const struct export *export);
    success (*encode_solution)(const struct solution *solution, struct text *bytes);
} formats[] = {
    {{".h5", ".hdf5", ".hdf", ".he5"},
     hdf5_recognizes,
     hdf5_read_problem,
     hdf5_write_problem,
     hdf5_encode_solution},
    {{".model", ".model.txt"}, NULL, model_file_read, model_file_write, NULL},
    {{".mps", ".qps", ".mps.gz", ".qps.gz", ".mps.txt", ".fmps", ".freemps"},
     mps_recognizes,
     mps_read,
     mps_write,
     NULL},
    {{".lp", ".lp.gz", ".lp.txt"}, NULL, lp_read, lp_write, NULL},
    {{".nl"}, NULL, nl_file_read, NULL, NULL},
    {{".json"}, NULL, NULL, NULL, json_encode_solution},
    {{".csv"}, NULL, NULL, NULL, csv_encode_solution},
};

enum use { READ_PROBLEM, WRITE_PROBLEM, WRITE_SOLUTION };

static bool serves(const struct format *format, enum use use) {
    return use == READ_PROBLEM    ? format->read_problem != NULL
           : use == WRITE_PROBLEM ? format->write_problem != NULL
                                  : format->encode_solution != NULL;
}

static const struct format *find_by_suffix(const char *path, enum use use, struct error *error) {
    static const char *const subjects[] = {
        "a problem file's name", "the name of a problem file to write", "a solution file's name"};
    struct text known = {.error = error};
    for (const struct format *format = formats; format < formats + COUNT_OF(formats); format++)
        for (int k = 0; serves(format, use) && k < MOST_SUFFIXES; k++)
            if (format->suffixes[k] && text_has_suffix(path, format->suffixes[k]))
                return format;
    for (const struct format *format = formats; format < formats + COUNT_OF(formats); format++)
        if (serves(format, use))
            text_print(&known, " %s", format->suffixes[0]);
    error_set(error, use == READ_PROBLEM ? WEDGE_ERROR_INPUT : WEDGE_ERROR_ARGUMENT,
              "%s: unknown format; %s ends in one of:%s", path, subjects[use],
              known.failed ? "" : known.characters);
    text_free(&known);
    return NULL;
}

static success find_reader(const char *path, int64_t *index, struct error *error) {
    TRY(input_check_readable(path, error));
    for (*index = 0; *index < COUNT_OF(formats); ++*index)
        if (formats[*index].recognizes && formats[*index].recognizes(path))
            return OK;
    const struct format *format = find_by_suffix(path, READ_PROBLEM, error);
    *index = format ? format - formats : 0;
    return format != NULL;
}

success format_read_problem(const struct input *input) {
    const struct comm *comm = input->comm;
    int64_t index = 0;
    hdf5_start(); /* it takes a while, which the other ranks would else spend after rank 0 has */
    TRY(comm_agree(comm, comm->rank != 0 || find_reader(input->path, &index, input->error)));
    TRY(comm_broadcast(comm, &index, 1, sizeof index));
    return formats[index].read_problem(input);
}

success format_check_problem_path(const char *path, struct error *error) {
    return find_by_suffix(path, WRITE_PROBLEM, error) != NULL;
}

success format_write_problem(const struct export *export) {
    const char *path = export->output->path;
    const struct format *format = find_by_suffix(path, WRITE_PROBLEM, export->error);
    TRY(format && format->write_problem(export));
    if (export->problem->is_complementarity && format->write_problem != hdf5_write_problem)
        log_line(export->log, WEDGE_WARNING,
                 "%s: only HDF5 holds a complementarity problem as such; this is the quadratic "
                 "program whose optimum, if 0, solves it",
                 path);
    return OK;
}

success format_write_solution(const struct solution *solution, const char *path,
                              struct error *error) {
    const struct format *format = find_by_suffix(path, WRITE_SOLUTION, error);
    struct text bytes = {.error = error};
    success ok = format && format->encode_solution(solution, &bytes) && !bytes.failed &&
                 output_whole_file(path, bytes.characters, bytes.length, error);
    text_free(&bytes);
    return ok;
}

success format_check_solution_path(const char *path, struct error *error) {
    struct output output;
    TRY(find_by_suffix(path, WRITE_SOLUTION, error) && output_open(&output, path, error));
    output_finish(&output, false);
    return OK;
}
