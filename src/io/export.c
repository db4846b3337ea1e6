#include "io/export.h"

#include "core/vector.h"
#include "model/expression/polynomial.h"

success export_refuse_row(const struct export *export, int64_t row, const char *why) {
    struct names name = {0};
    success ok = problem_name_row(export->problem, row, &name) &&
                 EXPORT_FAIL(export, "the row '%.200s' %s", name.items[0], why);
    names_free(&name);
    return ok;
}

static success take_parts(const struct export *export, struct polynomial *parts,
                          struct problem *flat, struct arena *arena) {
    for (int64_t k = 0; k < flat->quadratic.count; k++) {
        struct entry entry = flat->quadratic.items[k];
        TRY(entries_add(&parts->quadratic, entry.row, entry.column, entry.value, arena->error));
    }
    entries_merge(&parts->quadratic);
    int64_t count = parts->quadratic.count;
    flat->quadratic = (struct entries){
        arena_copy(arena, parts->quadratic.items, count, sizeof(struct entry)), count, count};
    flat->linear = arena_copy(arena, flat->linear, flat->columns, sizeof *flat->linear);
    flat->offset += parts->constant;
    flat->expression = (struct expression){0};
    TRY(arena_ok(arena));
    for (int64_t k = 0; k < parts->linear.count; k++)
        flat->linear[parts->linear.items[k].column] += parts->linear.items[k].value;
    bool is_finite = isfinite(flat->offset) && vector_is_finite(flat->columns, flat->linear);
    for (int64_t k = 0; k < count; k++)
        is_finite &= isfinite(flat->quadratic.items[k].value);
    return is_finite || EXPORT_FAIL(export, "%s", "a coefficient of the objective overflows");
}

success export_flatten(const struct export *export, struct problem *flat, struct arena *arena) {
    struct polynomial parts = {0};
    *flat = *export->problem;
    success ok = flat->expression.count == 0 ||
                 (polynomial_add(&parts, &flat->expression, 1, arena->error) &&
                  (parts.rest.count > 0 || take_parts(export, &parts, flat, arena)));
    polynomial_free(&parts);
    return ok;
}

success export_flatten_wholly(const struct export *export, const char *format, struct problem *flat,
                              struct arena *arena) {
    TRY(export_flatten(export, flat, arena));
    if (flat->expression.count > 0)
        return EXPORT_FAIL(
            export, "%s needs a linear or quadratic objective, and this one is neither", format);
    if (flat->nonlinear_count == 0)
        return OK;
    struct text why = {.error = export->error};
    text_print(&why, "is nonlinear, and %s needs linear rows", format);
    success ok = !why.failed && export_refuse_row(export, flat->rows, why.characters);
    text_free(&why);
    return ok;
}
