#include "method/table.h"

#include "method/cycle/cycle.h"
#include "method/cycle_1992/cycle_1992.h"
#include "method/shortlist/search.h"

static const struct method methods[] = {
    {"cycle", "lapack", search_takes, search_most_blockers, cycle_solve},
    {"cycle-1992", "lapack", search_takes, search_most_blockers, cycle_1992_solve},
};

const char *method_name(int64_t index) {
    if (index == 0)
        return "auto";
    return index <= COUNT_OF(methods) ? methods[index - 1].name : NULL;
}

bool method_choose(const struct problem *problem, const struct options *options,
                   const struct method **method, struct error *error) {
    int64_t index = find_word(options_text(options, OPTION_METHOD), method_name);
    for (int64_t i = 0; index == 0 && i < COUNT_OF(methods); i++)
        if (methods[i].takes(problem, options, &(struct error){0}))
            index = i + 1;
    *method = &methods[larger(index, 1) - 1];
    return (*method)->takes(problem, options, error);
}
