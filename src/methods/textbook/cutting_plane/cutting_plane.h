#pragma once

#include "methods/method.h"

extern const struct method cutting_plane_method;
