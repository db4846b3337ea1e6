/* The items that a quadratic program holds tight, in the order of its factorization, and the
 * minimum on them. quadratic.c decides which come and go. */
#pragma once

#include "engines/active_set/qp.h"

/* Sets the program's `coordinates` to the item's. Returns the length of its part across the
 * members; 0 if it depends on them. */
double members_locate(struct qp *program, int64_t item);

/* Holds the item that was located last. */
void members_append(struct qp *program, int64_t item, enum hold hold);

/* Fixes the multiplier of an item that is not a member, at an end of its range. */
void members_release(struct qp *program, int64_t item, double multiplier);

/* Removes the member at a position, and releases it. */
void members_drop(struct qp *program, int64_t position, double multiplier);

/* Computes the step and the members' multipliers afresh, from the factorization. */
void members_refresh(struct qp *program);
