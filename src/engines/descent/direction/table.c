#include "core/text.h"
#include "engines/descent/direction/direction.h"

static const struct direction *const directions[] = {
    &steepest_direction,      &fletcher_reeves_direction,
    &polak_ribiere_direction, &hestenes_stiefel_direction,
    &newton_direction,        &bfgs_direction,
    &dfp_direction,           &sr1_direction,
    &trust_region_direction,  &conic_direction,
    &nonconic_direction,
};

const char *direction_name(int64_t index) {
    if (index == 0)
        return "auto";
    return index <= COUNT_OF(directions) ? directions[index - 1]->name : NULL;
}

const struct direction *direction_named(const char *name) {
    int64_t index = find_word(name, direction_name);
    return index > 0 ? directions[index - 1] : &newton_direction;
}
