/* The constraints that rank 0 holds. Each is one-sided, normal.u >= limit, in the scaled variables
 * u = x / scale, and its normal has length 1. A list for the search for a start has one more
 * variable, the margin, by which its inequalities may be violated. */
#pragma once

#include "run/run.h"

struct listed {
    int64_t constraint;
    double limit;
    double norm; /* what the user's row was divided by */
    double multiplier;
    bool is_equality, is_permanent;
    bool is_pressed; /* it was on the last face, so the next solve tries it first */
};

struct list {
    const struct problem *problem;
    const double *scale;
    int64_t width;
    bool rows_have_margin;
    struct listed *items;
    double *normals;
    int64_t count, item_capacity, normal_capacity;
    struct error *error;
};

struct list list_empty(const struct problem *problem, const double *scale, bool has_margin,
                       struct error *error);
void list_free(struct list *list);

static inline bool list_has_margin(const struct list *list) {
    return list->width > list->problem->columns;
}

static inline const double *list_normal(const struct list *list, int64_t i) {
    return list->normals + i * list->width;
}

double list_slack(const struct list *list, int64_t i, const double *u);
void list_slacks(const struct list *list, const double *u, double *slacks);

/* Converts the first n entries of a point or a direction to the user's units. */
void list_unscale(const struct list *list, const double *u, double *x);

/* Appends an item whose normal is then to be filled in; NULL on failure. */
double *list_append(struct list *list, struct listed item);

bool list_add_bound(struct list *list, int64_t column, bool is_upper);

/* Adds every finite bound but those of fixed variables, which are equalities. */
bool list_add_bounds(struct list *list);

/* Adds the items of a list with no margin, which may have another scale. */
bool list_add_list(struct list *list, const struct list *other);

/* Fetches and adds these sides of rows, but for those that limit nothing. */
bool list_add_sides(struct list *list, struct sweeper *sweeper, int64_t count,
                    const int64_t *sides);

/* The most by which u violates an inequality beyond rounding; 0 if it does not. */
double list_violation(const struct list *list, const double *u, double tolerance);

struct block {
    int64_t item; /* -1 if nothing blocks */
    double step;
};

/* The ratio test on the list. Of the items that block within rounding of the nearest, it picks the
 * one met most squarely, as Harris's does. `work` has room for 2 x count numbers. */
struct block list_ratio_test(const struct list *list, const double *u, const double *direction,
                             const bool *is_exempt, double *work);

/* Drops the unpressed rows that are slackest at u, or that a ray u leaves fastest, until at most
 * `kept` items are left. */
bool list_prune(struct list *list, const double *u, bool is_ray, int64_t kept);

/* Gives these items their multipliers, and all others none. */
void list_set_multipliers(struct list *list, int64_t count, const int64_t *items,
                          const double *multipliers);

/* Stores the multipliers in the solution as y and z, times `sign`. */
bool list_store_multipliers(const struct list *list, double sign, struct solution *solution);
