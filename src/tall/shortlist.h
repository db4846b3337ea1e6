/* The constraints that rank 0 holds. Each is one-sided, normal'u >= limit, in the scaled variables
 * u = x / scale, and its normal has length 1. A shortlist for phase 1 has one more variable, the
 * margin, by which its inequalities may be violated. */
#pragma once

#include "model/archive.h"
#include "run/run.h"

struct shortlist_item {
    int64_t constraint;
    double limit;
    double norm; /* what the user's row was divided by */
    double multiplier;
    bool is_equality, is_permanent;
    bool is_active; /* it was on the last face, so the next solve tries it first */
};

struct shortlist {
    const struct problem *problem;
    const double *scale;
    int64_t width;
    bool rows_have_margin;
    struct shortlist_item *items;
    double *normals;
    int64_t count, item_capacity, normal_capacity;
    struct error *error;
};

struct shortlist shortlist_empty(const struct problem *problem, const double *scale,
                                 bool has_margin, struct error *error);
void shortlist_free(struct shortlist *list);

static inline bool shortlist_has_margin(const struct shortlist *list) {
    return list->width > list->problem->columns;
}

static inline const double *shortlist_normal(const struct shortlist *list, int64_t i) {
    return list->normals + i * list->width;
}

double shortlist_slack(const struct shortlist *list, int64_t i, const double *u);
void shortlist_slacks(const struct shortlist *list, const double *u, double *slacks);

/* Converts the first n entries of a point or a direction to the user's units. */
void shortlist_unscale(const struct shortlist *list, const double *u, double *x);

/* Appends an item whose normal is then to be filled in; NULL on failure. */
double *shortlist_append(struct shortlist *list, struct shortlist_item item);

success shortlist_add_bound(struct shortlist *list, int64_t column, bool is_upper);

/* Adds every finite bound but those of fixed variables, which are equalities. */
success shortlist_add_bounds(struct shortlist *list);

/* Adds the items of a shortlist with no margin, which may have another scale. */
success shortlist_add_list(struct shortlist *list, const struct shortlist *other);

/* Fetches and adds these sides of rows, but for those that limit nothing. */
success shortlist_add_sides(struct shortlist *list, struct sweeper *sweeper, int64_t count,
                            const int64_t *sides);

/* The most by which u violates an inequality beyond rounding; 0 if it does not. */
double shortlist_violation(const struct shortlist *list, const double *u, double tolerance);

struct blocker_step {
    int64_t item; /* -1 if nothing blocks */
    double step;
};

/* The ratio test on the shortlist. Of the items that block within rounding of the nearest, it picks
 * the one met most squarely, as Harris's does. `work` has room for 2 x count numbers. */
struct blocker_step shortlist_ratio_test(const struct shortlist *list, const double *u,
                                         const double *direction, const bool *is_exempt,
                                         double *work);

/* Drops the inactive rows that are slackest at u, or that a ray u leaves fastest, until at most
 * `kept` items are left. */
success shortlist_prune(struct shortlist *list, const double *u, bool is_ray, int64_t kept);

/* Gives these items their multipliers, and all others none. */
void shortlist_set_multipliers(struct shortlist *list, int64_t count, const int64_t *items,
                               const double *multipliers);

/* Stores the multipliers in the solution as y and z, times `sign`. */
success shortlist_store_multipliers(const struct shortlist *list, double sign,
                                    struct solution *solution);

/* A shortlist in a checkpoint. Only the numbers of its constraints are stored, not their entries,
 * which are fetched again. */
/* Loading keeps the leading items that the shortlist already has, and replaces the others. */
success shortlist_archive(struct archive *archive, struct shortlist *list, struct sweeper *sweeper);
