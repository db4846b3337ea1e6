#pragma once

#include "methods/method.h"

extern const struct method slp_method;
