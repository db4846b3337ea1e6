#include "driver/naming.h"

/* Rows that share a name are told apart within a list, so a row in both lists is named once. */
static success name_binding_row(const struct problem *problem, struct solution *solution,
                                int64_t row) {
    const struct ranges *ranges = &solution->ranges;
    int64_t position = position_of_row(row, ranges->rows, ranges->row_count);
    if (position < 0)
        return problem_name_row(problem, row, &solution->binding_names);
    return names_add_distinct(&solution->binding_names, ranges->row_names.items[position], 'r',
                              row + 1, problem->arena.error);
}

success name_solution(const struct problem *problem, struct solution *solution) {
    names_free(&solution->column_names);
    names_free(&solution->binding_names);
    names_free(&solution->ranges.row_names);
    for (int64_t j = 0; j < solution->summary.columns; j++)
        TRY(problem_name_column(problem, j, &solution->column_names));
    for (int64_t k = 0; k < solution->ranges.row_count; k++)
        TRY(problem_name_row(problem, solution->ranges.rows[k], &solution->ranges.row_names));
    for (int64_t k = 0; k < solution->binding_count; k++)
        TRY(name_binding_row(problem, solution, solution->binding_rows[k]));
    return OK;
}
