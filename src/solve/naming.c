#include "solve/naming.h"

bool name_solution(const struct problem *problem, struct solution *solution) {
    names_free(&solution->column_names);
    names_free(&solution->binding_names);
    for (int64_t j = 0; j < solution->summary.columns; j++)
        TRY(problem_name_column(problem, j, &solution->column_names));
    for (int64_t k = 0; k < solution->binding_count; k++)
        TRY(problem_name_row(problem, solution->binding_rows[k], &solution->binding_names));
    return true;
}
