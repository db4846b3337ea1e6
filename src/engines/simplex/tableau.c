#include "engines/simplex/tableau.h"

static const double first_threshold = 0.1, last_threshold = 0.8;

success tableau_create(struct tableau *tableau, const struct scaled_lp *lp) {
    *tableau = (struct tableau){
        .arena = {.error = lp->arena.error}, .lp = lp, .threshold = first_threshold};
    struct arena *arena = &tableau->arena;
    int32_t count = lp->variables;
    double **vectors[] = {
        &tableau->cost,           &tableau->lower, &tableau->upper,   &tableau->primal_tolerance,
        &tableau->dual_tolerance, &tableau->value, &tableau->reduced, &tableau->edge_weight};
    for (int64_t k = 0; k < COUNT_OF(vectors); k++)
        *vectors[k] = arena_vector(arena, count);
    tableau->basis_status = arena_allocate(arena, count, 1);
    tableau->freedom = arena_allocate(arena, count, 1);
    tableau->place = arena_allocate(arena, count, sizeof(int32_t));
    tableau->basic = arena_allocate(arena, lp->rows, sizeof(int32_t));
    tableau->chosen = arena_allocate(arena, lp->rows, sizeof(int32_t));
    tableau->row = scattered_create(count, arena);
    tableau->inverse_row = scattered_create(lp->rows, arena);
    tableau->column = scattered_create(lp->rows, arena);
    tableau->work = scattered_create(lp->rows, arena);
    TRY(arena_ok(arena) && sparse_lu_create(&tableau->lu, lp->rows, arena->error));
    vector_fill(count, 1, tableau->edge_weight);
    for (int32_t j = 0; j < lp->columns; j++)
        tableau->basis_status[j] =
            fabs(lp->upper[j]) < fabs(lp->lower[j]) ? NONBASIC_UPPER : NONBASIC_LOWER;
    tableau_restore_costs(tableau);
    tableau_restore_bounds(tableau);
    tableau_restore_tolerances(tableau);
    return OK;
}

void tableau_free(struct tableau *tableau) {
    sparse_lu_free(&tableau->lu);
    arena_free(&tableau->arena);
}

/* Between solves, when the costs and the bounds are the scaled LP's. */
success tableau_copy(const struct tableau *from, struct tableau *to) {
    size_t count = (size_t)from->lp->variables;
    to->is_factored = from->is_factored;
    to->has_reduced_costs = from->has_reduced_costs;
    vector_copy(from->lp->variables, from->value, to->value);
    vector_copy(from->lp->variables, from->reduced, to->reduced);
    vector_copy(from->lp->variables, from->edge_weight, to->edge_weight);
    memcpy(to->basis_status, from->basis_status, count);
    memcpy(to->freedom, from->freedom, count);
    memcpy(to->place, from->place, count * sizeof(int32_t));
    memcpy(to->basic, from->basic, (size_t)from->lp->rows * sizeof(int32_t));
    return !from->is_factored || sparse_lu_copy(&from->lu, &to->lu);
}

void tableau_restore_costs(struct tableau *tableau) {
    vector_copy(tableau->lp->variables, tableau->lp->cost, tableau->cost);
    tableau->costs_are_moved = tableau->has_reduced_costs = false;
}

void tableau_restore_bounds(struct tableau *tableau) {
    const struct scaled_lp *lp = tableau->lp;
    vector_copy(lp->variables, lp->lower, tableau->lower);
    vector_copy(lp->variables, lp->upper, tableau->upper);
    for (int32_t j = 0; j < lp->variables; j++)
        if (tableau->basis_status[j] != BASIC)
            tableau_stand(tableau, j, tableau->basis_status[j]);
    tableau->bounds_are_moved = false;
}

/* Up to a hundred times tighter where that makes them hold for the unscaled problem too. */
void tableau_restore_tolerances(struct tableau *tableau) {
    const struct scaled_lp *lp = tableau->lp;
    for (int32_t j = 0; j < lp->variables; j++) {
        tableau->primal_tolerance[j] = SIMPLEX_TOLERANCE * fmax(0.01, fmin(1 / lp->scale[j], 1));
        tableau->dual_tolerance[j] =
            SIMPLEX_TOLERANCE * fmax(0.01, fmin(scaled_lp_dual_scale(lp, j), 1));
    }
    tableau->tolerances_are_moved = false;
}

static void raise_threshold(struct tableau *tableau) {
    tableau->threshold = fmin(2 * tableau->threshold, last_threshold);
}

success tableau_factor(struct tableau *tableau) {
    const struct scaled_lp *lp = tableau->lp;
    int32_t count = 0;
    for (int32_t j = 0; j < lp->variables; j++) {
        tableau->place[j] = -1;
        if (tableau->basis_status[j] != BASIC)
            continue;
        if (count < lp->rows)
            tableau->chosen[count++] = j;
        else
            tableau_stand(tableau, j, tableau_nearer_bound(tableau, j));
    }
    TRY(sparse_lu_factor(&tableau->lu, &lp->by_column, tableau->chosen, count, tableau->threshold,
                         tableau->basic));
    bool is_repaired = false;
    for (int32_t i = 0; i < lp->rows; i++) {
        if (tableau->basic[i] < 0) {
            tableau->basic[i] = lp->columns + i;
            tableau->edge_weight[lp->columns + i] = 1;
            is_repaired = true;
        }
        tableau->place[tableau->basic[i]] = i;
        tableau->basis_status[tableau->basic[i]] = BASIC;
        tableau->freedom[tableau->basic[i]] = 0;
    }
    for (int32_t k = 0; is_repaired && k < count; k++)
        if (tableau->place[tableau->chosen[k]] < 0)
            tableau_stand(tableau, tableau->chosen[k],
                          tableau_nearer_bound(tableau, tableau->chosen[k]));
    tableau->is_factored = true;
    tableau->has_reduced_costs = false;
    return OK;
}

void tableau_compute_values(struct tableau *tableau, double *value) {
    const struct scaled_lp *lp = tableau->lp;
    struct scattered *work = &tableau->work;
    scattered_clear(work);
    for (int32_t j = 0; j < lp->variables; j++)
        if (value[j] != 0 && tableau->basis_status[j] != BASIC)
            sparse_add_line(&lp->by_column, j, -value[j], work->values);
    scattered_relist(work);
    sparse_lu_solve(&tableau->lu, work);
    for (int32_t i = 0; i < lp->rows; i++)
        value[tableau->basic[i]] = work->values[i];
}

void tableau_compute_reduced_costs(struct tableau *tableau, const double *cost, double *reduced) {
    const struct scaled_lp *lp = tableau->lp;
    struct scattered *prices = &tableau->work;
    for (int32_t i = 0; i < lp->rows; i++)
        prices->values[i] = cost[tableau->basic[i]];
    scattered_relist(prices);
    sparse_lu_solve_transposed(&tableau->lu, prices);
    vector_copy(lp->variables, cost, reduced);
    for (int32_t k = 0; k < prices->count; k++) {
        int32_t i = prices->indices[k];
        sparse_add_line(&lp->by_row, i, -prices->values[i], reduced);
        reduced[lp->columns + i] += prices->values[i];
    }
    for (int32_t i = 0; i < lp->rows; i++)
        reduced[tableau->basic[i]] = 0;
    tableau->has_reduced_costs |= reduced == tableau->reduced;
}

success tableau_refresh(struct tableau *tableau) {
    TRY(tableau_factor(tableau));
    tableau_compute_values(tableau, tableau->value);
    tableau_compute_reduced_costs(tableau, tableau->cost, tableau->reduced);
    return OK;
}

/* Keeps the listed entries of the row that are nonbasic and not negligible. */
static void prune_row(struct tableau *tableau) {
    struct scattered *row = &tableau->row;
    int32_t count = 0;
    for (int32_t k = 0; k < row->count; k++) {
        int32_t j = row->indices[k];
        bool is_kept = (fabs(row->values[j]) > SUM_ROUNDING) & (tableau->basis_status[j] != BASIC);
        row->values[j] = is_kept ? row->values[j] : 0;
        row->indices[count] = j;
        count += is_kept;
    }
    row->count = count;
}

void tableau_compute_row(struct tableau *tableau, int32_t place) {
    const struct scaled_lp *lp = tableau->lp;
    const struct sparse *matrix = &lp->by_row;
    struct scattered *inverse = &tableau->inverse_row, *row = &tableau->row;
    sparse_lu_inverse_row(&tableau->lu, place, inverse);
    scattered_clear(row);
    int64_t work = 0;
    for (int32_t k = 0; k < inverse->count; k++)
        work += matrix->starts[inverse->indices[k] + 1] - matrix->starts[inverse->indices[k]];
    bool is_dense = work > lp->columns;
    for (; is_dense && row->count < lp->columns; row->count++)
        row->indices[row->count] = row->count;
    for (int32_t k = 0; k < inverse->count; k++) {
        int32_t i = inverse->indices[k];
        double factor = inverse->values[i];
        scattered_add(row, lp->columns + i, -factor);
        if (is_dense)
            sparse_add_line(matrix, i, factor, row->values);
        else
            for (int64_t at = matrix->starts[i]; at < matrix->starts[i + 1]; at++)
                scattered_add(row, matrix->indices[at], factor * matrix->values[at]);
    }
    prune_row(tableau);
}

void tableau_compute_column(struct tableau *tableau, int32_t variable) {
    const struct sparse *matrix = &tableau->lp->by_column;
    scattered_clear(&tableau->column);
    for (int64_t k = matrix->starts[variable]; k < matrix->starts[variable + 1]; k++)
        scattered_add(&tableau->column, matrix->indices[k], matrix->values[k]);
    sparse_lu_solve_entering(&tableau->lu, &tableau->column);
}

double tableau_column_slope(const struct tableau *tableau, int32_t variable) {
    const struct scattered *column = &tableau->column;
    double slope = tableau->cost[variable];
    for (int32_t k = 0; k < column->count; k++) {
        int32_t place = column->indices[k];
        slope -= tableau->cost[tableau->basic[place]] * column->values[place];
    }
    return slope;
}

bool tableau_trusts_pivot(struct tableau *tableau, int32_t place, int32_t entering) {
    double pivot = tableau->column.values[place];
    double error = fabs(pivot - tableau->row.values[entering]) / fabs(pivot);
    if (error <= EXACT_PIVOT)
        return true;
    if (tableau->lu.updates < 10)
        raise_threshold(tableau);
    bool is_trusted = error <= (tableau->lu.updates == 0 ? TRUSTED_FRESH_PIVOT : TRUSTED_PIVOT);
    tableau->is_factored = !is_trusted && tableau->lu.updates == 0;
    return is_trusted;
}

void tableau_move(struct tableau *tableau, int32_t entering, double step) {
    const struct scattered *column = &tableau->column;
    tableau->value[entering] += step;
    for (int32_t k = 0; k < column->count; k++)
        tableau->value[tableau->basic[column->indices[k]]] -=
            step * column->values[column->indices[k]];
}

void tableau_move_duals(struct tableau *tableau, int32_t place, double step) {
    const struct scattered *row = &tableau->row;
    tableau->reduced[tableau->basic[place]] -= step;
    for (int32_t k = 0; step != 0 && k < row->count; k++)
        tableau->reduced[row->indices[k]] -= step * row->values[row->indices[k]];
}

success tableau_exchange(struct tableau *tableau, int32_t place, int32_t entering,
                         enum basis_status leaves_to) {
    int32_t leaving = tableau->basic[place];
    tableau_stand(tableau, leaving, leaves_to);
    tableau->place[leaving] = -1;
    tableau->basic[place] = entering;
    tableau->place[entering] = place;
    tableau->basis_status[entering] = BASIC;
    tableau->freedom[entering] = 0;
    tableau->reduced[entering] = 0;
    return sparse_lu_update(&tableau->lu, place, tableau->column.values[place]);
}

bool tableau_is_primal_feasible(const struct tableau *tableau) {
    for (int32_t i = 0; i < tableau->lp->rows; i++)
        if (tableau_violation(tableau, tableau->basic[i]) != 0 ||
            !isfinite(tableau->value[tableau->basic[i]]))
            return false;
    return true;
}

bool tableau_is_dual_feasible(const struct tableau *tableau) {
    for (int32_t j = 0; j < tableau->lp->variables; j++)
        if (tableau_is_attractive(tableau, j) || isnan(tableau->reduced[j]))
            return false;
    return true;
}

double tableau_dual_bound(const struct tableau *tableau, const double *reduced) {
    const struct scaled_lp *lp = tableau->lp;
    double bound = 0;
    for (int32_t j = 0; j < lp->variables; j++) {
        if (reduced[j] == 0)
            continue;
        bool is_noise = fabs(reduced[j]) <= tableau->dual_tolerance[j];
        bound += reduced[j] * (is_noise         ? tableau->value[j]
                               : reduced[j] > 0 ? lp->lower[j]
                                                : lp->upper[j]);
    }
    return isnan(bound) ? -INFINITY : bound;
}
