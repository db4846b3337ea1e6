#include "core/vector.h"
#include "io/hdf5/read_parts.h"

#include <inttypes.h>

static success read_q(struct file *file, const struct dataset *q, struct problem *problem) {
    TRY(dataset_read(file, q, dataset_whole(q), H5T_NATIVE_DOUBLE, H5P_DEFAULT, problem->linear));
    for (int64_t j = 0; j < problem->columns; j++)
        if (!(fabs(problem->linear[j]) < NO_LIMIT))
            return FAIL_INPUT(file->error, "/q[%" PRId64 "] is %s", j,
                              number_fault(problem->linear[j]));
    return OK;
}

/* x'Mx = x'(M + M')x/2 */
static success add_transpose(struct entries *entries, int64_t columns, struct error *error) {
    for (int64_t k = 0, count = entries->count; k < count; k++) {
        struct entry entry = entries->items[k];
        bool is_inside = entry.column >= 0 && entry.column < columns;
        if (!is_inside || !isfinite(entry.value))
            return FAIL_INPUT(error, "/M[%" PRId64 ", %" PRId64 "] is %s", entry.row, entry.column,
                              is_inside ? number_fault(entry.value) : "out of range");
        TRY(entries_add(entries, entry.column, entry.row, entry.value, error));
    }
    return OK;
}

success read_complementarity(struct file *file, const struct contents *contents,
                             struct problem *problem) {
    if (problem->maximize)
        return FAIL_INPUT(file->error, "a complementarity problem has nothing to maximize");
    struct entries entries = {0};
    vector_fill(problem->columns, 0, problem->lower);
    problem->is_complementarity = true;
    success ok = read_q(file, &contents->entries[ENTRY_Q], problem) &&
                 read_entries(file, &contents->a, &entries) &&
                 add_transpose(&entries, problem->columns, file->error) &&
                 problem_set_quadratic(problem, &entries);
    entries_free(&entries);
    return ok;
}
