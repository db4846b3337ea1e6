#pragma once

#include "methods/method.h"

extern const struct method sqp_method;
