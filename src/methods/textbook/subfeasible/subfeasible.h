#pragma once

#include "methods/method.h"

extern const struct method subfeasible_method;
