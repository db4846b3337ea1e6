#pragma once

#include "methods/method.h"

extern const struct method simplex_method;
