/* Every rank reads the small entries for itself, and then its share of the rows. */
#include "core/vector.h"
#include "io/hdf5/attribute.h"
#include "io/hdf5/hdf5_format.h"
#include "io/hdf5/read_parts.h"
#include "model/expression/parser.h"

#include <inttypes.h>

/* What a variable costs in memory before any method has begun. */
enum { BYTES_PER_COLUMN = 200 };

struct hdf5_reader {
    struct file *file;
    struct contents contents;
    struct problem *problem;
    struct arena scratch;
};

/* Leave their result NULL if the entry is missing. */
static success read_texts(struct hdf5_reader *reader, enum entry_kind kind, char ***texts) {
    const struct dataset *entry = &reader->contents.entries[kind];
    *texts = entry->exists ? dataset_read_texts(reader->file, entry, (struct range){0, entry->size},
                                                &reader->scratch)
                           : NULL;
    return !entry->exists || *texts;
}

static success read_vector(struct hdf5_reader *reader, enum entry_kind kind, double **values) {
    const struct dataset *entry = &reader->contents.entries[kind];
    int64_t n = reader->problem->columns;
    *values = NULL;
    if (!entry->exists)
        return OK;
    *values = arena_vector(&reader->scratch, n);
    TRY(*values && dataset_read(reader->file, entry, dataset_whole(entry), H5T_NATIVE_DOUBLE,
                                H5P_DEFAULT, *values));
    if (entry->size == 1)
        vector_fill(n, **values, *values);
    return OK;
}

/* With no shape to tell n, the highest x<k> in an expression does, or else a scalar bound. */
static success count_columns(struct hdf5_reader *reader, int64_t *columns) {
    const struct dataset *entries = reader->contents.entries;
    *columns = reader->contents.columns;
    if (*columns >= 0)
        return OK;
    *columns = entries[ENTRY_LOWER].exists || entries[ENTRY_UPPER].exists;
    enum entry_kind kinds[] = {ENTRY_OBJECTIVE, ENTRY_CONSTRAINTS};
    for (int64_t k = 0; k < COUNT_OF(kinds); k++) {
        char **texts = NULL;
        TRY(read_texts(reader, kinds[k], &texts));
        for (int64_t i = 0; texts && i < entries[kinds[k]].size; i++)
            *columns = larger(*columns, highest_numbered_variable(texts[i]));
    }
    if (*columns == 0 && H5Aexists(reader->file->id, "status") > 0)
        return FAIL_INPUT(reader->file->error, "this is a solution, not a problem");
    return *columns > 0 ||
           FAIL_INPUT(reader->file->error, "nothing tells the number of variables: there is no /A, "
                                           "/c, /Q, /objective, /lower, /upper or /x0");
}

static success read_sense(struct hdf5_reader *reader) {
    char **stored = NULL;
    TRY(read_texts(reader, ENTRY_SENSE, &stored));
    const char *sense = stored ? stored[0] : "minimize";
    TRY(attribute_read_text(reader->file, reader->file->id, "sense", &reader->scratch, &sense));
    struct lexer lexer = lexer_start(sense, "sense", reader->file->error);
    struct token word = lexer.token;
    bool maximize =
        token_is(word, "maximize") || token_is(word, "maximise") || token_is(word, "max");
    bool minimize =
        token_is(word, "minimize") || token_is(word, "minimise") || token_is(word, "min");
    reader->problem->maximize = maximize;
    return maximize || minimize ||
           FAIL_INPUT(reader->file->error,
                      "the attribute sense is '%.60s', not minimize or maximize", sense);
}

static success read_integrality(struct hdf5_reader *reader) {
    double *marks = NULL;
    TRY(read_vector(reader, ENTRY_INTEGER, &marks));
    for (int64_t j = 0; marks && j < reader->problem->columns; j++) {
        if (isnan(marks[j]))
            return FAIL_INPUT(reader->file->error, "/integer[%" PRId64 "] is NaN", j);
        reader->problem->integer[j] = marks[j] != 0;
    }
    return OK;
}

static success read_variables(struct hdf5_reader *reader) {
    struct problem *problem = reader->problem;
    int64_t columns = 0;
    double *lower = NULL, *upper = NULL, *start = NULL;
    char **names = NULL;
    TRY(count_columns(reader, &columns));
    TRY(memory_check_fits((double)columns * BYTES_PER_COLUMN, "the variables",
                          reader->file->error));
    return problem_set_columns(problem, columns) && read_vector(reader, ENTRY_LOWER, &lower) &&
           read_vector(reader, ENTRY_UPPER, &upper) && problem_set_bounds(problem, lower, upper) &&
           read_vector(reader, ENTRY_X0, &start) && problem_set_start(problem, start) &&
           read_texts(reader, ENTRY_COLUMN_NAMES, &names) &&
           problem_set_column_names(problem, (const char *const *)names) &&
           read_integrality(reader);
}

static success read_quadratic(struct hdf5_reader *reader) {
    const struct matrix *q = &reader->contents.q;
    struct entries entries = {0};
    success ok = !q->whole.exists || (read_entries(reader->file, q, &entries) &&
                                      problem_set_quadratic(reader->problem, &entries));
    entries_free(&entries);
    return ok;
}

static success read_objective(struct hdf5_reader *reader) {
    double *linear = NULL, *offset = NULL;
    char **expression = NULL;
    return read_sense(reader) && read_vector(reader, ENTRY_C, &linear) &&
           read_vector(reader, ENTRY_OFFSET, &offset) &&
           problem_set_linear(reader->problem, linear, offset ? *offset : 0) &&
           read_quadratic(reader) && read_texts(reader, ENTRY_OBJECTIVE, &expression) &&
           problem_set_expression(reader->problem, expression ? *expression : NULL);
}

static success read_shared_entries(struct hdf5_reader *reader, const char *path) {
    struct file *file = reader->file;
    struct problem *problem = reader->problem;
    TRY(file_open(file, path, MPI_COMM_NULL) && attribute_check_format(file, PROBLEM_FORMAT));
    TRY(contents_open(file, &reader->contents));
    TRY(attribute_read_text(file, file->id, "problem_name", &problem->arena, &problem->title) &&
        attribute_read_text(file, file->id, "objective_name", &problem->arena,
                            &problem->objective_name));
    TRY(read_variables(reader) && read_objective(reader));
    return !reader->contents.is_complementarity ||
           read_complementarity(file, &reader->contents, problem);
}

void hdf5_start(void) {
    (void)H5open();
}

bool hdf5_recognizes(const char *path) {
    struct file file;
    struct error ignored = {0};
    file_enter(&file, &ignored);
    return file_leave(&file, H5Fis_hdf5(path) > 0, NULL);
}

success hdf5_read_problem(const struct input *input) {
    struct file file;
    struct hdf5_reader reader = {
        .file = &file, .problem = input->problem, .scratch = {.error = input->error}};
    file_enter(&file, input->error);
    success ok = comm_agree(input->comm, read_shared_entries(&reader, input->path)) &&
                 read_rows(input, &file, &reader.contents) &&
                 read_constraints(input, &file, &reader.contents) &&
                 contents_note(&file, &reader.contents, input->path, input->log);
    arena_free(&reader.scratch);
    return comm_agree(input->comm, file_leave(&file, ok, input->path));
}
