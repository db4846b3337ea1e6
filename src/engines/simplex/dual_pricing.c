#include "engines/simplex/dual_pricing.h"

struct dual_pricing dual_pricing_create(struct tableau *tableau, struct arena *arena) {
    int32_t rows = tableau->lp->rows;
    return (struct dual_pricing){.tableau = tableau,
                                 .merit = arena_vector(arena, rows),
                                 .listed = arena_allocate(arena, rows, sizeof(int32_t)),
                                 .edge = scattered_create(rows, arena)};
}

void dual_pricing_rate_all(struct dual_pricing *pricing) {
    pricing->listed_count = pricing->set_aside = 0;
    for (int32_t i = 0; i < pricing->tableau->lp->rows; i++) {
        pricing->merit[i] = -1;
        dual_pricing_rate(pricing, i);
    }
}

void dual_pricing_set_aside(struct dual_pricing *pricing, int32_t place) {
    pricing->merit[place] = 0;
    pricing->set_aside++;
}

int32_t dual_pricing_choose(struct dual_pricing *pricing) {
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

bool dual_pricing_confirm(struct dual_pricing *pricing, int32_t place) {
    const struct scattered *inverse = &pricing->tableau->inverse_row;
    double *weight = &pricing->tableau->edge_weight[pricing->tableau->basic[place]];
    double exact = 0, believed = *weight;
    for (int32_t k = 0; k < inverse->count; k++)
        exact += inverse->values[inverse->indices[k]] * inverse->values[inverse->indices[k]];
    *weight = fmax(exact, LEAST_EDGE_WEIGHT);
    dual_pricing_rate(pricing, place);
    return !(believed < 0.25 * exact);
}

void dual_pricing_update(struct dual_pricing *pricing, int32_t place, int32_t entering) {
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
        *weight = updated > LEAST_EDGE_WEIGHT ? updated : LEAST_EDGE_WEIGHT;
        dual_pricing_rate(pricing, i);
    }
    tableau->edge_weight[entering] = fmax(own, LEAST_EDGE_WEIGHT);
}
