#include "methods/textbook/enumeration/repair.h"

#include "core/vector.h"
#include "methods/integer/lattice.h"

success repair_create(struct repair *repair, struct mip *mip, struct arena *arena) {
    int64_t n = mip->program.columns;
    *repair = (struct repair){.mip = mip,
                              .x = arena_vector(arena, n),
                              .merits = arena_vector(arena, n),
                              .violated = row_set_empty(n, arena->error)};
    return arena_ok(arena);
}

struct bound repair_raise(const struct program *program, int64_t column) {
    return program->cost[column] >= 0 ? at_least(column, round_down(program->upper[column]))
                                      : at_most(column, round_up(program->lower[column]));
}

/* The least that it costs to repair a row with variables that each cost less than `budget`;
 * infinite if they cannot. Each earns the share of the row that it repairs. */
static double price_row(struct repair *repair, const struct domain *domain, struct row row,
                        double budget) {
    const double *cost = domain->program->cost;
    double activity = 0, terms = 1, reach = 0, least_cost = INFINITY, least_rate = INFINITY;
    for (int64_t k = 0; k < row.count; k++) {
        activity += row.values[k] * repair->x[row.columns[k]];
        terms += fabs(row.values[k]) * (fabs(repair->x[row.columns[k]]) + 1);
    }
    double sign = activity < row.lower ? 1 : -1;
    double deficit = sign * ((sign > 0 ? row.lower : row.upper) - activity);
    for (int64_t k = 0; k < row.count; k++) {
        int32_t j = row.columns[k];
        double help = fmin(deficit, sign * (cost[j] >= 0 ? row.values[k] : -row.values[k]));
        if (help <= 0 || domain_is_fixed(domain, j) || fabs(cost[j]) >= budget)
            continue;
        repair->merits[j] += help / deficit;
        reach += help;
        least_cost = fmin(least_cost, fabs(cost[j]));
        least_rate = fmin(least_rate, fabs(cost[j]) / help);
    }
    deficit -= repair->mip->run->tolerance * terms;
    return reach == 0 || reach < deficit ? INFINITY : fmax(least_cost, least_rate * deficit);
}

static int64_t choose_column(const struct repair *repair, const struct program *program) {
    double least_cost = TIE * (1 + vector_largest(program->columns, program->cost)), best = 0;
    int64_t column = -1;
    for (int64_t j = 0; j < program->columns; j++) {
        double merit = repair->merits[j] / (fabs(program->cost[j]) + least_cost);
        column = merit > best ? j : column;
        best = fmax(best, merit);
    }
    return column;
}

success repair_examine(struct repair *repair, const struct domain *domain, double cutoff) {
    const struct program *program = domain->program;
    for (int64_t j = 0; j < program->columns; j++)
        repair->x[j] = (program->cost[j] >= 0 ? domain->lower : domain->upper)[j];
    double value = program->offset + vector_dot(program->columns, program->cost, repair->x),
           price = 0;
    repair->is_feasible = false;
    repair->column = -1;
    if (domain->is_empty || value >= cutoff)
        return OK;
    TRY(mip_list_violated_rows(repair->mip, repair->x, &repair->violated));
    repair->is_feasible = row_set_count(&repair->violated) == 0;
    vector_fill(program->columns, 0, repair->merits);
    for (int64_t i = 0; i < row_set_count(&repair->violated) && value + price < cutoff; i++)
        price = fmax(price,
                     price_row(repair, domain, row_set_at(&repair->violated, i), cutoff - value));
    repair->bound = value + price;
    if (repair->bound < cutoff)
        repair->column = choose_column(repair, program);
    return OK;
}
