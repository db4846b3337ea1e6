/* What rounding can do, by how much arithmetic lies behind a number. Each is a share of the terms
 * that the number came from. */
#pragma once

#define PRODUCT_ROUNDING 4e-16 /* of a row's value at a point */
#define ENTRY_ROUNDING 1e-15   /* of a number a few operations from the data */
#define SUM_ROUNDING 1e-14     /* of a sum of many terms */
#define SOLVE_ROUNDING 1e-13   /* of the solution of a sound linear system */
#define UPDATE_ROUNDING 1e-12  /* of a number that many steps have updated */
#define RATE_ROUNDING 1e-11    /* of a slope, rate or multiplier that is zero */
#define SQUARE_ROUNDING 1e-28  /* of a square: SUM_ROUNDING squared */
#define DATA_ROUNDING 1e-10    /* of input that another program computed, such as X'X */
#define LEAST_PIVOT 1e-11      /* A smaller pivot, against its like, may be a rounded zero. */
#define TINY 1e-300            /* It keeps a divisor or a diagonal from zero. */
#define LARGEST_SAFE 1e150     /* Past this, squares overflow. */
#define SMALLEST_SQUARE 1e-280 /* A square from here to its inverse is in range. */
#define SMALLEST_SCALE 1e-100  /* Below this a scale is zero: powers of it underflow. */
#define LEAST_SHIFT 1e-30      /* A shift or weight that is multiplied must not reach 0. */
#define SUBNORMAL_GUARD 1e-40  /* Smaller entries of an inverse would turn subnormal and slow. */
