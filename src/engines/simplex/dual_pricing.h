/* The dual method's choice of the variable that leaves: the steepest edge (Forrest and Goldfarb).
 * The violations are kept in a list, so that a step need not look at every basic variable. */
#pragma once

#include "engines/simplex/tableau.h"

struct dual_pricing {
    struct tableau *tableau;
    double *merit;   /* by place: the squared violation over the edge weight; -1 if not listed */
    int32_t *listed; /* the places that may have a merit */
    int32_t listed_count;
    int32_t set_aside; /* violations that no step could repair, since all were last rated */
    struct scattered edge;
};

/* The caller checks the arena. */
struct dual_pricing dual_pricing_create(struct tableau *tableau, struct arena *arena);

/* After the value or the weight at a place has changed. */
static inline void dual_pricing_rate(struct dual_pricing *pricing, int32_t place) {
    const struct tableau *tableau = pricing->tableau;
    int32_t variable = tableau->basic[place];
    double violation = tableau_violation(tableau, variable);
    if (pricing->merit[place] < 0) {
        if (violation == 0)
            return;
        pricing->listed[pricing->listed_count++] = place;
    }
    pricing->merit[place] = violation * violation / tableau->edge_weight[variable];
}

void dual_pricing_rate_all(struct dual_pricing *pricing);

/* Passes over a place until it is rated again. */
void dual_pricing_set_aside(struct dual_pricing *pricing, int32_t place);

/* The place with the largest merit; -1 if there is none. */
int32_t dual_pricing_choose(struct dual_pricing *pricing);

/* Updated weights drift. Sets the exact one from the computed row, and says whether the choice was
 * nearly right. */
bool dual_pricing_confirm(struct dual_pricing *pricing, int32_t place);

/* Updates the weights for a step, after the values have moved and before the exchange. */
void dual_pricing_update(struct dual_pricing *pricing, int32_t place, int32_t entering);
