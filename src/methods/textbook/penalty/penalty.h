#pragma once

#include "methods/method.h"

extern const struct method penalty_method;
