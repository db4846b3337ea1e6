#pragma once

#include "methods/method.h"

extern const struct method lemke_method;
