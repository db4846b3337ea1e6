#include "methods/integer/cuts/separate.h"

#include "methods/integer/cuts/sources.h"

enum { MOST_CUTS = 300, MOST_TABLEAU_ROWS = 200, SHORT_CUT = 200, LONG_CUT = 2000 };

/* A longer cut, as a share of the columns, slows the tree by more than it prunes. */
static const double longest_share = 0.15;

success separate(struct relaxation *relaxation, struct domain *domain, enum cut_families families,
                 int64_t *added) {
    int64_t n = relaxation->program->columns;
    int64_t longest = families == ALL_FAMILIES
                          ? smaller(LONG_CUT, SHORT_CUT + (int64_t)(longest_share * (double)n))
                          : n;
    struct arena arena = {.error = relaxation->arena.error};
    struct row_set chosen = row_set_empty(n, arena.error);
    struct separation_context context;
    struct cut_pool pool = {0};
    success ok =
        separation_create(&context, relaxation, domain, &arena) &&
        cut_pool_create(&pool, &context, longest, &arena) &&
        cut_from_tableau(relaxation, MOST_TABLEAU_ROWS, families == GOMORY_FRACTIONAL, &pool);
    if (families == ALL_FAMILIES)
        ok = ok && cut_from_conflicts(&context, domain, &pool) && cut_from_rows(relaxation, &pool);
    ok = ok && cut_pool_choose(&pool, MOST_CUTS, &chosen) &&
         relaxation_add_rows(relaxation, &chosen);
    *added = row_set_count(&chosen);
    row_set_free(&chosen);
    row_set_free(&pool.cuts);
    arena_free(&arena);
    return ok;
}
