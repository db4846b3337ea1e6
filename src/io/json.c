#include "io/json.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

/* Jansson's setters take over the value, and fail on a NULL object or value, so a failed allocation
 * anywhere shows in the result of the next setter. */
static success put(json_t *object, const char *key, json_t *value) {
    return json_object_set_new(object, key, value) == 0;
}

static json_t *number_or_null(double value) {
    return isfinite(value) ? json_real(value + 0.0) : json_null();
}

static json_t *field_value(const struct summary *summary, const struct field *field) {
    switch (field->kind) {
    case FIELD_FLAG:
        return json_boolean(summary_number(summary, field) != 0);
    case FIELD_COUNT:
        return json_integer((json_int_t)summary_number(summary, field));
    case FIELD_NUMBER:
        return number_or_null(summary_number(summary, field));
    default:
        return json_string(summary_text(summary, field));
    }
}

static success put_field(json_t *object, const struct summary *summary, const struct field *field) {
    const char *dot = strchr(field->key, '.');
    if (!dot)
        return put(object, field->key, field_value(summary, field));
    char group[LABEL_SIZE] = "";
    memcpy(group, field->key, (size_t)(dot - field->key));
    TRY(json_object_get(object, group) || put(object, group, json_object()));
    return put(json_object_get(object, group), dot + 1, field_value(summary, field));
}

static success put_summary(json_t *object, const struct summary *summary) {
    for (int64_t i = 0; summary_field(i); i++)
        TRY(put_field(object, summary, summary_field(i)));
    return OK;
}

static success put_vector(json_t *object, const char *key, const struct names *names,
                          const double *values, bool with_zeros) {
    TRY(put(object, key, json_object()));
    json_t *vector = json_object_get(object, key);
    for (int64_t k = 0; k < names->count; k++)
        if (with_zeros || values[k] != 0)
            TRY(put(vector, names->items[k], number_or_null(values[k])));
    return OK;
}

static success put_intervals(json_t *object, const char *key, const struct names *names,
                             const struct stable_range *intervals) {
    TRY(put(object, key, json_object()));
    json_t *by_name = json_object_get(object, key);
    for (int64_t k = 0; k < names->count; k++) {
        if (isnan(intervals[k].given))
            continue;
        TRY(put(by_name, names->items[k], json_object()));
        json_t *interval = json_object_get(by_name, names->items[k]);
        TRY(put(interval, "given", number_or_null(intervals[k].given)) &&
            put(interval, "least", number_or_null(intervals[k].least)) &&
            put(interval, "most", number_or_null(intervals[k].most)));
    }
    return OK;
}

static success put_ranges(json_t *object, const struct names *columns,
                          const struct ranges *ranges) {
    return !ranges->costs ||
           (put_intervals(object, "cost_ranges", columns, ranges->costs) &&
            put_intervals(object, "bound_ranges", columns, ranges->bounds) &&
            put_intervals(object, "limit_ranges", &ranges->row_names, ranges->limits));
}

static int append(const char *characters, size_t length, void *text) {
    text_append(text, characters, (int64_t)length);
    return 0;
}

/* Writes the object if it was `built`, and frees it. */
static success finish(json_t *object, bool built, size_t flags, struct text *text) {
    success ok = built &&
                 json_dump_callback(object, append, text, flags | JSON_REAL_PRECISION(17)) == 0 &&
                 !text->failed;
    json_decref(object);
    return ok || FAIL(text->error, WEDGE_ERROR_MEMORY, "out of memory for JSON");
}

success json_encode_summary(const struct summary *summary, struct text *text) {
    json_t *object = json_object();
    return finish(object, put_summary(object, summary), 0, text);
}

success json_encode_solution(const struct solution *solution, struct text *text) {
    json_t *object = json_object();
    const struct names *columns = &solution->column_names;
    bool built = put_summary(object, &solution->summary) &&
                 (!solution->has_point || put_vector(object, "x", columns, solution->x, true)) &&
                 put_vector(object, "y", &solution->binding_names, solution->multipliers, false) &&
                 put_vector(object, "z", columns, solution->z, false) &&
                 put_vector(object, "ray", columns, solution->ray, false) &&
                 put_ranges(object, columns, &solution->ranges);
    TRY(finish(object, built, JSON_INDENT(2), text));
    text_append(text, "\n", 1);
    return OK;
}

static success put_fact(json_t *object, const struct fact *fact) {
    if (!fact->names)
        return put(object, fact->key,
                   fact->text ? json_string(fact->text) : json_integer(fact->count));
    TRY(put(object, fact->key, json_array()));
    json_t *list = json_object_get(object, fact->key);
    for (int64_t k = 0; k < fact->names->count; k++)
        TRY(json_array_append_new(list, json_string(fact->names->items[k])) == 0);
    return OK;
}

success json_encode_facts(const struct fact *facts, int64_t count, struct text *text) {
    json_t *object = json_object();
    bool built = true;
    for (int64_t i = 0; built && i < count; i++)
        built = put_fact(object, &facts[i]);
    return finish(object, built, 0, text);
}
