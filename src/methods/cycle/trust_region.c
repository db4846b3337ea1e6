#include "methods/cycle/trust_region.h"

#include "core/vector.h"

enum { SWEEPS_BEFORE_BOX = 3 };

/* A box that has grown this much is dropped, so that a ray can show. */
static const double greatest_growth = 1e3;

bool trust_region_holds_target(const struct master *master) {
    for (int64_t i = 0; i < master->list.count; i++)
        if (master->list.items[i].constraint == NO_CONSTRAINT &&
            master->list.items[i].multiplier != 0)
            return true;
    return false;
}

void trust_region_resize(struct trust_region *region, const struct master *master,
                         const struct sweep_outcome *outcome) {
    if (!outcome->is_blocked) {
        region->radius *= 1.5;
        if (region->radius > greatest_growth * region->first_radius)
            *region = (struct trust_region){0};
        return;
    }
    if (++region->blocked_sweeps < SWEEPS_BEFORE_BOX)
        return;
    int64_t n = master->list.width;
    vector_step(n, master->solution.point, -1, master->anchor, master->work);
    region->radius = master->solution.status == MASTER_RAY
                         ? outcome->step + vector_largest(n, master->anchor)
                         : vector_largest(n, master->work) / 2;
    region->first_radius = fmax(region->first_radius, region->radius);
}

success trust_region_place(const struct trust_region *region, struct master *master) {
    struct shortlist *list = &master->list;
    int64_t sides = 0;
    for (int64_t i = 0; i < list->count; i++)
        sides += list->items[i].constraint == NO_CONSTRAINT;
    for (; region->radius > 0 && sides < 2 * list->width; sides++) {
        double *normal = shortlist_append(
            list, (struct shortlist_item){NO_CONSTRAINT, 0, 1, .is_permanent = true});
        TRY(normal);
        normal[sides / 2] = sides % 2 ? -1 : 1;
    }
    for (int64_t i = 0; i < list->count; i++) {
        struct shortlist_item *item = &list->items[i];
        if (item->constraint != NO_CONSTRAINT)
            continue;
        item->limit = region->radius > 0
                          ? vector_dot(list->width, shortlist_normal(list, i), master->anchor) -
                                region->radius
                          : -INFINITY;
        item->is_active &= region->radius > 0;
    }
    return OK;
}
