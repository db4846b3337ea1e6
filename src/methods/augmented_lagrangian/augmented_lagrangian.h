#pragma once

#include "methods/method.h"

extern const struct method augmented_lagrangian_method;
