#include "methods/cycle/trust_region.h"

#include "core/vector.h"

enum { SWEEPS_BEFORE_BOX = 3 };

/* A box that has grown this much is dropped, so that a ray can show. */
static const double greatest_growth = 1e3;

bool region_holds_target(const struct search *search) {
    for (int64_t i = 0; i < search->list.count; i++)
        if (search->list.items[i].constraint == NO_CONSTRAINT &&
            search->list.items[i].multiplier != 0)
            return true;
    return false;
}

void region_resize(struct region *region, const struct search *search,
                   const struct outcome *outcome) {
    if (!outcome->is_blocked) {
        region->radius *= 1.5;
        if (region->radius > greatest_growth * region->first_radius)
            *region = (struct region){0};
        return;
    }
    if (++region->blocked_sweeps < SWEEPS_BEFORE_BOX)
        return;
    int64_t n = search->list.width;
    vector_step(n, search->target.point, -1, search->anchor, search->work);
    region->radius = search->target.ending == ENDING_RAY
                         ? outcome->step + vector_largest(n, search->anchor)
                         : vector_largest(n, search->work) / 2;
    region->first_radius = fmax(region->first_radius, region->radius);
}

bool region_place(const struct region *region, struct search *search) {
    struct list *list = &search->list;
    int64_t sides = 0;
    for (int64_t i = 0; i < list->count; i++)
        sides += list->items[i].constraint == NO_CONSTRAINT;
    for (; region->radius > 0 && sides < 2 * list->width; sides++) {
        double *normal =
            list_append(list, (struct listed){NO_CONSTRAINT, 0, 1, .is_permanent = true});
        TRY(normal);
        normal[sides / 2] = sides % 2 ? -1 : 1;
    }
    for (int64_t i = 0; i < list->count; i++) {
        struct listed *item = &list->items[i];
        if (item->constraint != NO_CONSTRAINT)
            continue;
        item->limit =
            region->radius > 0
                ? vector_dot(list->width, list_normal(list, i), search->anchor) - region->radius
                : -INFINITY;
        item->is_pressed &= region->radius > 0;
    }
    return true;
}
