#include "engines/simplex/dual_pricing.h"

static const double least_weight = 1e-4;

struct pricing pricing_create(struct tableau *tableau, struct pool *pool) {
    int32_t rows = tableau->form->rows;
    return (struct pricing){.tableau = tableau,
                            .merit = pool_vector(pool, rows),
                            .listed = pool_allocate(pool, rows, sizeof(int32_t)),
                            .edge = scattered_create(rows, pool)};
}

void pricing_rate_all(struct pricing *pricing) {
    pricing->listed_count = pricing->set_aside = 0;
    for (int32_t i = 0; i < pricing->tableau->form->rows; i++) {
        pricing->merit[i] = -1;
        pricing_rate(pricing, i);
    }
}

void pricing_set_aside(struct pricing *pricing, int32_t place) {
    pricing->merit[place] = 0;
    pricing->set_aside++;
}

int32_t pricing_choose(struct pricing *pricing) {
    int32_t best = -1, kept = 0;
    double largest = 0;
    for (int32_t k = 0; k < pricing->listed_count; k++) {
        int32_t place = pricing->listed[k];
        double merit = pricing->merit[place];
        pricing->listed[kept] = place;
        kept += merit > 0;
        pricing->merit[place] = merit > 0 ? merit : -1;
        if (merit > largest) {
            largest = merit;
            best = place;
        }
    }
    pricing->listed_count = kept;
    return best;
}

bool pricing_confirm(struct pricing *pricing, int32_t place) {
    const struct scattered *inverse = &pricing->tableau->inverse_row;
    double *weight = &pricing->tableau->edge_weight[pricing->tableau->basic[place]];
    double exact = 0, believed = *weight;
    for (int32_t k = 0; k < inverse->count; k++)
        exact += inverse->values[inverse->indices[k]] * inverse->values[inverse->indices[k]];
    *weight = fmax(exact, least_weight);
    pricing_rate(pricing, place);
    return !(believed < 0.25 * exact);
}

void pricing_update(struct pricing *pricing, int32_t place, int32_t entering) {
    struct tableau *tableau = pricing->tableau;
    const struct scattered *column = &tableau->column;
    scattered_copy(&tableau->inverse_row, &pricing->edge);
    sparse_lu_solve(&tableau->lu, &pricing->edge);
    double pivot = column->values[place];
    double own = tableau->edge_weight[tableau->basic[place]] / (pivot * pivot), cross = -2 / pivot;
    for (int32_t k = 0; k < column->count; k++) {
        int32_t i = column->indices[k];
        double entry = column->values[i], *weight = &tableau->edge_weight[tableau->basic[i]];
        double updated = *weight + entry * (own * entry + cross * pricing->edge.values[i]);
        *weight = updated > least_weight ? updated : least_weight;
        pricing_rate(pricing, i);
    }
    tableau->edge_weight[entering] = fmax(own, least_weight);
}
