#include "core/memory.h"
#include "core/text.h"
#include "engines/descent/line_search/search.h"

static const struct {
    const char *name;
    search_function *search;
} searches[] = {
    {"auto", NULL},
    {"golden", golden_search},
    {"fibonacci", fibonacci_search},
    {"quadratic", quadratic_search},
    {"cubic", cubic_search},
    {"armijo", armijo_search},
    {"wolfe", wolfe_search},
};

const char *line_search_name(int64_t index) {
    return index < COUNT_OF(searches) ? searches[index].name : NULL;
}

search_function *line_search_named(const char *name) {
    return searches[larger(0, find_word(name, line_search_name))].search;
}
