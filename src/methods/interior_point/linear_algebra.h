/* Which linear algebra the interior-point method uses. */
#pragma once

#include "run/problem_class.h"

enum linear_algebra { LINEAR_ALGEBRA_AUTO, LINEAR_ALGEBRA_SCALAPACK, LINEAR_ALGEBRA_MUMPS };

/* The values of --linear-algebra; NULL past the last. */
const char *linear_algebra_name(int64_t index);

/* The one that was asked for, or else the one that suits the problem's shape and density. */
enum linear_algebra linear_algebra_for(const struct problem_class *problem_class);

/* Whether MUMPS may be tried after ScaLAPACK has failed. */
bool linear_algebra_may_fall_back(const struct problem_class *problem_class);
