#include "tall/shortlist.h"

enum { IS_EQUALITY = 1, IS_PERMANENT = 2, IS_ACTIVE = 4 };

/* An item that stands for no constraint has a unit vector for its normal. `axes` holds that, as
 * bound_side numbers it. */
struct columns {
    int64_t count, *constraints, *axes, *flags;
    double *limits, *multipliers;
};

static int64_t axis_of(const struct shortlist *list, int64_t i) {
    const double *normal = shortlist_normal(list, i);
    for (int64_t j = 0; list->items[i].constraint == NO_CONSTRAINT && j < list->width; j++)
        if (normal[j] != 0)
            return bound_side(j, normal[j] < 0);
    return 0;
}

static void describe_items(const struct shortlist *list, const struct columns *stored) {
    for (int64_t i = 0; i < list->count; i++) {
        const struct shortlist_item *item = &list->items[i];
        stored->constraints[i] = item->constraint;
        stored->axes[i] = axis_of(list, i);
        stored->flags[i] = item->is_equality * IS_EQUALITY + item->is_permanent * IS_PERMANENT +
                           item->is_active * IS_ACTIVE;
        stored->limits[i] = item->limit;
        stored->multipliers[i] = item->multiplier;
    }
}

static bool is_in_range(const struct shortlist *list, const struct columns *stored, int64_t i) {
    int64_t constraint = stored->constraints[i];
    if (constraint == NO_CONSTRAINT)
        return constraint_index(stored->axes[i]) < list->width;
    return constraint_index(constraint) <
           (constraint < 0 ? list->problem->columns : list->problem->rows);
}

/* Adds stored item `first` and, if it is a row, the rows that follow it, up to `*end`. */
static success add_items(struct shortlist *list, struct sweeper *sweeper,
                         const struct columns *stored, int64_t first, int64_t *end) {
    int64_t constraint = stored->constraints[first];
    *end = first + 1;
    if (constraint == NO_CONSTRAINT) {
        double *normal =
            shortlist_append(list, (struct shortlist_item){.constraint = NO_CONSTRAINT, .norm = 1});
        TRY(normal);
        normal[constraint_index(stored->axes[first])] =
            constraint_is_upper(stored->axes[first]) ? -1 : 1;
        return OK;
    }
    if (constraint < 0)
        return shortlist_add_bound(list, constraint_index(constraint),
                                   constraint_is_upper(constraint));
    while (*end < stored->count && stored->constraints[*end] >= 0)
        ++*end;
    return shortlist_add_sides(list, sweeper, *end - first, stored->constraints + first);
}

static success rebuild(struct archive *archive, struct shortlist *list, struct sweeper *sweeper,
                       const struct columns *stored) {
    int64_t kept = 0;
    for (int64_t i = 0; i < stored->count; i++)
        archive_require(archive, "constraints", is_in_range(list, stored, i));
    while (kept < smaller(list->count, stored->count) && list->items[kept].is_permanent &&
           list->items[kept].constraint == stored->constraints[kept])
        kept++;
    list->count = kept;
    while (archive_ok(archive) && kept < stored->count)
        TRY(add_items(list, sweeper, stored, kept, &kept));
    archive_require(archive, "constraints", list->count == stored->count);
    for (int64_t i = 0; archive_ok(archive) && i < stored->count; i++)
        list->items[i] = (struct shortlist_item){.constraint = stored->constraints[i],
                                                 .limit = stored->limits[i],
                                                 .norm = list->items[i].norm,
                                                 .multiplier = stored->multipliers[i],
                                                 .is_equality = stored->flags[i] & IS_EQUALITY,
                                                 .is_permanent = stored->flags[i] & IS_PERMANENT,
                                                 .is_active = stored->flags[i] & IS_ACTIVE};
    return archive_ok(archive);
}

success shortlist_archive(struct archive *archive, struct shortlist *list,
                          struct sweeper *sweeper) {
    struct arena arena = {.error = list->error};
    int64_t count =
        archive->is_loading ? larger(archive_length(archive, "constraints"), 0) : list->count;
    struct columns stored = {count,
                             arena_allocate(&arena, count, sizeof(int64_t)),
                             arena_allocate(&arena, count, sizeof(int64_t)),
                             arena_allocate(&arena, count, sizeof(int64_t)),
                             arena_vector(&arena, count),
                             arena_vector(&arena, count)};
    success ok = arena_ok(&arena);
    if (ok) {
        if (!archive->is_loading)
            describe_items(list, &stored);
        archive_flag(archive, "rows_have_margin", &list->rows_have_margin);
        archive_counts(archive, "constraints", stored.constraints, count);
        archive_counts(archive, "axes", stored.axes, count);
        archive_counts(archive, "flags", stored.flags, count);
        archive_numbers(archive, "limits", stored.limits, count);
        archive_numbers(archive, "multipliers", stored.multipliers, count);
        ok = archive_ok(archive) &&
             (!archive->is_loading || rebuild(archive, list, sweeper, &stored));
    }
    arena_free(&arena);
    return ok;
}
