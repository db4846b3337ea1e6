#include "engines/simplex/ranging.h"

/* Narrows the range of a parameter that moves some number at `rate`, which has that much room. */
static void narrow(struct ranging *ranging, double rate, struct ranging room) {
    if (fabs(rate) < RATE_ROUNDING)
        return;
    ranging->fall = fmin(ranging->fall, fmax(rate > 0 ? room.fall : room.rise, 0) / fabs(rate));
    ranging->rise = fmin(ranging->rise, fmax(rate > 0 ? room.rise : room.fall, 0) / fabs(rate));
}

static struct ranging room_of_reduced_cost(const struct tableau *tableau, int32_t variable) {
    double reduced = tableau->reduced[variable];
    return (struct ranging){tableau->freedom[variable] & MAY_RISE ? reduced : INFINITY,
                            tableau->freedom[variable] & MAY_FALL ? -reduced : INFINITY};
}

struct ranging ranging_of_cost(struct tableau *tableau, int32_t column) {
    struct ranging ranging = {INFINITY, INFINITY};
    if (tableau->basis_status[column] == BASIC) {
        const struct scattered *row = &tableau->row;
        tableau_compute_row(tableau, tableau->place[column]);
        for (int32_t k = 0; k < row->count; k++)
            narrow(&ranging, -row->values[row->indices[k]],
                   room_of_reduced_cost(tableau, row->indices[k]));
    } else {
        narrow(&ranging, 1, room_of_reduced_cost(tableau, column));
    }
    double scale = scaled_lp_dual_scale(tableau->lp, column);
    return (struct ranging){ranging.fall / scale, ranging.rise / scale};
}

struct ranging ranging_of_value(struct tableau *tableau, int32_t nonbasic) {
    const struct scattered *column = &tableau->column;
    struct ranging ranging = {INFINITY, INFINITY};
    tableau_compute_column(tableau, nonbasic);
    for (int32_t k = 0; k < column->count; k++) {
        int32_t j = tableau->basic[column->indices[k]];
        narrow(&ranging, -column->values[column->indices[k]],
               (struct ranging){tableau->value[j] - tableau->lower[j],
                                tableau->upper[j] - tableau->value[j]});
    }
    double scale = tableau->lp->scale[nonbasic];
    return (struct ranging){ranging.fall * scale, ranging.rise * scale};
}
