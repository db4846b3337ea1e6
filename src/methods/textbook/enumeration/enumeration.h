#pragma once

#include "methods/method.h"

extern const struct method enumeration_method;
