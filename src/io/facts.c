#include "io/facts.h"

#include "io/json.h"

#include <inttypes.h>

static void append_value(const struct fact *fact, struct text *text) {
    if (fact->text)
        text_print(text, "%s", fact->text);
    else if (!fact->names)
        text_print(text, "%" PRId64, fact->count);
    for (int64_t k = 0; fact->names && k < fact->names->count; k++)
        text_print(text, "%s%s", k > 0 ? ", " : "", fact->names->items[k]);
}

success facts_encode(const struct fact *facts, int64_t count, bool as_json, struct text *text) {
    if (as_json)
        return json_encode_facts(facts, count, text);
    for (const struct fact *fact = facts; fact < facts + count; fact++) {
        if (fact->names && fact->names->count == 0)
            continue;
        text_print(text, "%s%s: ", fact > facts ? "\n" : "", fact->key);
        append_value(fact, text);
    }
    return !text->failed;
}
