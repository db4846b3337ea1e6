#pragma once

#include "methods/method.h"

extern const struct method branch_and_bound_method;
