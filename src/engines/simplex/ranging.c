#include "engines/simplex/ranging.h"

/* A smaller entry of the scaled tableau is taken for the rounding error of a zero. */
static const double smallest_entry = 1e-11;

/* Narrows the leeway of a parameter that moves some number at `rate`, which has that much room. */
static void narrow(struct leeway *leeway, double rate, struct leeway room) {
    if (fabs(rate) < smallest_entry)
        return;
    leeway->fall = fmin(leeway->fall, fmax(rate > 0 ? room.fall : room.rise, 0) / fabs(rate));
    leeway->rise = fmin(leeway->rise, fmax(rate > 0 ? room.rise : room.fall, 0) / fabs(rate));
}

static struct leeway room_of_reduced_cost(const struct tableau *tableau, int32_t variable) {
    double reduced = tableau->reduced[variable];
    return (struct leeway){tableau->freedom[variable] & MAY_RISE ? reduced : INFINITY,
                           tableau->freedom[variable] & MAY_FALL ? -reduced : INFINITY};
}

struct leeway leeway_of_cost(struct tableau *tableau, int32_t column) {
    struct leeway leeway = {INFINITY, INFINITY};
    if (tableau->standing[column] == STANDS_BASIC) {
        const struct scattered *row = &tableau->row;
        tableau_compute_row(tableau, tableau->place[column]);
        for (int32_t k = 0; k < row->count; k++)
            narrow(&leeway, -row->values[row->indices[k]],
                   room_of_reduced_cost(tableau, row->indices[k]));
    } else {
        narrow(&leeway, 1, room_of_reduced_cost(tableau, column));
    }
    double scale = form_dual_scale(tableau->form, column);
    return (struct leeway){leeway.fall / scale, leeway.rise / scale};
}

struct leeway leeway_of_value(struct tableau *tableau, int32_t nonbasic) {
    const struct scattered *column = &tableau->column;
    struct leeway leeway = {INFINITY, INFINITY};
    tableau_compute_column(tableau, nonbasic);
    for (int32_t k = 0; k < column->count; k++) {
        int32_t j = tableau->basic[column->indices[k]];
        narrow(&leeway, -column->values[column->indices[k]],
               (struct leeway){tableau->value[j] - tableau->lower[j],
                               tableau->upper[j] - tableau->value[j]});
    }
    double scale = tableau->form->scale[nonbasic];
    return (struct leeway){leeway.fall * scale, leeway.rise * scale};
}
