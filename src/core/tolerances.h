/* Every tolerance of the solvers has its name and its reason in one of these. */
#pragma once

#include "core/tolerances/integer.h"
#include "core/tolerances/ipm.h"
#include "core/tolerances/nonlinear.h"
#include "core/tolerances/rounding.h"
#include "core/tolerances/simplex.h"
#include "core/tolerances/tall.h"
#include "core/tolerances/verifier.h"
