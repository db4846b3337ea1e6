#include "methods/branch_and_bound/probing.h"

#include <math.h>

/* Each success earns as much work again as the probing began with, up to the most. */
enum { WORK_PER_ENTRY = 5, LEAST_WORK = 500000, MOST_WORK = 30000000 };

/* Writes the bounds of integer variables that follow from a trial; -1 if it fails. */
static int64_t consequences(struct domain *domain, struct bound trial, struct bound *found) {
    int64_t length = domain->length, count = domain_impose(domain, trial) ? 0 : -1;
    for (int64_t k = length; count >= 0 && count < domain->program->columns && k < domain->length;
         k++) {
        struct bound bound = domain->trail[k];
        bound.value = (bound.is_upper ? domain->upper : domain->lower)[bound.column];
        if (domain->program->integer[bound.column])
            found[count++] = bound;
    }
    domain_undo(domain, length);
    return count;
}

static void probe(struct domain *domain, int64_t column, struct bound *found) {
    struct bound down = at_most(column, domain->lower[column]), up = bound_opposite(down);
    int64_t length = domain->length, count = consequences(domain, down, found);
    if (count < 0) {
        domain_impose(domain, up);
        return;
    }
    if (!domain_impose(domain, up)) {
        domain_undo(domain, length);
        domain_impose(domain, down);
        return;
    }
    for (int64_t k = 0; k < count; k++)
        found[k].value = found[k].is_upper ? fmax(found[k].value, domain->upper[found[k].column])
                                           : fmin(found[k].value, domain->lower[found[k].column]);
    domain_undo(domain, length);
    for (int64_t k = 0; k < count; k++)
        domain_tighten(domain, found[k]);
    domain_propagate(domain);
}

success probe_binaries(struct domain *domain) {
    const struct program *program = domain->program;
    struct arena arena = {.error = domain->arena.error};
    struct bound *found = arena_allocate(&arena, program->columns, sizeof *found);
    TRY(found);
    domain_propagate(domain);
    int64_t grant = LEAST_WORK + WORK_PER_ENTRY * sparse_count(&program->by_row);
    int64_t most_work = domain->work + MOST_WORK, last_work = domain->work + grant;
    for (int64_t j = 0;
         j < program->columns && !domain->is_empty && domain->work < smaller(last_work, most_work);
         j++) {
        int64_t length = domain->length;
        if (program->integer[j] && domain->upper[j] - domain->lower[j] == 1)
            probe(domain, j, found);
        last_work = domain->length > length ? domain->work + grant : last_work;
    }
    arena_free(&arena);
    return arena_ok(&domain->arena);
}
