#pragma once

#include "methods/method.h"

extern const struct method interior_point_method;
