#include "rows/kind/hard.h"

#include <inttypes.h>

success check_limit(double limit, bool is_upper, const char *name, int64_t index,
                    struct error *error) {
    if (is_upper ? limit > -NO_LIMIT : limit < NO_LIMIT)
        return OK;
    if (isnan(limit))
        return FAIL_INPUT(error, "%s[%" PRId64 "] is NaN", name, index);
    return FAIL_INPUT(
        error, "%s[%" PRId64 "] is %s infinity, which no point can meet; use %s for no limit", name,
        index, is_upper ? "minus" : "plus", is_upper ? "+inf" : "-inf");
}

success count_limits(double lower, double upper, int64_t number, struct limit_counts *counts,
                     struct error *error) {
    if (!(lower <= upper && lower < NO_LIMIT && upper > -NO_LIMIT)) {
        TRY(check_limit(lower, false, "/b_lower", number, error) &&
            check_limit(upper, true, "/b", number, error));
        counts->first_crossed = counts->first_crossed < 0 ? number : counts->first_crossed;
    }
    counts->equalities += lower == upper;
    counts->ranges += lower != upper && lower > -NO_LIMIT && upper < NO_LIMIT;
    counts->free_rows += lower <= -NO_LIMIT && upper >= NO_LIMIT;
    return OK;
}
