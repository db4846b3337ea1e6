#pragma once

#include "methods/method.h"

extern const struct method barrier_method;
