#include "cli/result.h"

#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SHOWN = 20 };

typedef const char *namer(const wedge_solution *solution, int64_t position);

/* With the fewest digits that read back exactly. */
static void print_number(double value) {
    char text[32];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value + 0.0);
        if (strtod(text, NULL) == value)
            break;
    }
    puts(text);
}

static void print_known(const wedge_solution *solution, const char *key) {
    double value = wedge_solution_number(solution, key);
    if (isnan(value))
        return;
    printf("%-10s ", key);
    print_number(value);
}

static void print_residuals(const wedge_solution *solution) {
    static const char *const names[] = {"primal", "dual", "complementarity"};
    const char *lead = "residuals  ";
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        char key[32];
        snprintf(key, sizeof key, "residuals.%s", names[k]);
        if (!isnan(wedge_solution_number(solution, key))) {
            printf("%s%s %.1e", lead, names[k], wedge_solution_number(solution, key));
            lead = ", ";
        }
    }
    if (*lead == ',')
        putchar('\n');
}

static void print_rest(int64_t found) {
    if (found > MOST_SHOWN)
        printf("  ... and %" PRId64 " more\n", found - MOST_SHOWN);
}

static void print_values(const wedge_solution *solution, const char *title, namer *name,
                         const double *values, int64_t count, bool with_zeros) {
    int64_t found = 0;
    for (int64_t k = 0; values && k < count; k++) {
        if (!with_zeros && values[k] == 0)
            continue;
        if (found == 0)
            printf("\n%s\n", title);
        if (found++ < MOST_SHOWN) {
            printf("  %-16s ", name(solution, k));
            print_number(values[k]);
        }
    }
    print_rest(found);
}

struct range_listing {
    const char *key, *title, *multiplier;
    bool puts_binding_first; /* so that they are among the ones shown */
    bool has_binding_only;
};

static void print_ranges(const wedge_solution *solution, struct range_listing table) {
    const char *name = NULL;
    double value = 0, multiplier = 0, range[3];
    int64_t found = 0;
    for (int pass = 0; pass < (table.has_binding_only ? 1 : 2); pass++)
        for (int64_t k = 0;
             wedge_solution_range(solution, table.key, k, &name, &value, &multiplier, range) >= 0;
             k++) {
            if (isnan(range[0]) || pass != (table.puts_binding_first && multiplier == 0))
                continue;
            if (found == 0)
                printf("\n%s\n  %-16s %13s %13s %13s %13s %13s\n", table.title, "name", "value",
                       table.multiplier, table.key, "least", "most");
            if (found++ < MOST_SHOWN)
                printf("  %-16s %13.7g %13.7g %13.7g %13.7g %13.7g\n", name, value + 0.0,
                       multiplier + 0.0, range[0] + 0.0, range[1] + 0.0, range[2] + 0.0);
        }
    print_rest(found);
}

/* The gap is relative to the objective, or absolute where that is below 1. */
static void print_search(const wedge_solution *solution) {
    double objective = wedge_solution_number(solution, "objective");
    double gap =
        fabs(objective - wedge_solution_number(solution, "bound")) / fmax(1, fabs(objective));
    if (!isnan(gap) && wedge_solution_number(solution, "feasible") > 0)
        printf("gap        %.2g\n", gap);
    print_known(solution, "nodes");
}

static void print_conclusion(const wedge_solution *solution) {
    wedge_status status = wedge_solution_status(solution);
    const char *detail = wedge_solution_text(solution, "scope");
    if (status == WEDGE_STOPPED || status == WEDGE_FAILED)
        detail =
            wedge_solution_number(solution, "feasible") > 0 ? "x is feasible" : "x is not feasible";
    printf("%s (%s)\n", wedge_solution_text(solution, "status"), detail);
}

void print_result(const wedge_solution *solution) {
    int64_t n = (int64_t)wedge_solution_number(solution, "columns");
    bool is_infeasible = wedge_solution_status(solution) == WEDGE_INFEASIBLE;
    const double *multipliers = NULL;
    int64_t binding = wedge_solution_binding_rows(solution, NULL, &multipliers);
    printf("status     ");
    print_conclusion(solution);
    printf("reason     %s\n", wedge_solution_text(solution, "reason"));
    print_known(solution, "objective");
    bool is_search = wedge_solution_number(solution, "nodes") > 0;
    if (is_search || wedge_solution_status(solution) == WEDGE_STOPPED)
        print_known(solution, "bound");
    if (is_search)
        print_search(solution);
    print_residuals(solution);
    printf("method     %s: %.0f sweeps and %.0f steps in %.3f s\n",
           wedge_solution_text(solution, "method"), wedge_solution_number(solution, "sweeps"),
           wedge_solution_number(solution, "steps"),
           wedge_solution_number(solution, "seconds.read") +
               wedge_solution_number(solution, "seconds.solve"));
    print_values(solution, "variables", wedge_solution_column_name,
                 wedge_solution_vector(solution, "x"), n, true);
    print_values(solution, "ray", wedge_solution_column_name,
                 wedge_solution_vector(solution, "ray"), n, false);
    print_values(solution,
                 is_infeasible ? "rows in conflict, with their multipliers"
                               : "binding rows, with their multipliers",
                 wedge_solution_binding_name, multipliers, binding, false);
    if (is_infeasible)
        print_values(solution, "bounds in conflict, with their multipliers",
                     wedge_solution_column_name, wedge_solution_vector(solution, "z"), n, false);
    print_ranges(solution, (struct range_listing){"cost", "ranges of the costs", "reduced cost",
                                                  false, false});
    print_ranges(solution, (struct range_listing){"limit", "ranges of the rows' limits",
                                                  "shadow price", true, false});
    print_ranges(solution, (struct range_listing){"bound", "ranges of the binding bounds",
                                                  "reduced cost", true, true});
}

void print_verification(const wedge_solution *solution) {
    printf("verified   ");
    print_conclusion(solution);
    print_known(solution, "objective");
    print_residuals(solution);
}

wedge_error print_json(wedge_solution *solution) {
    const char *json = NULL;
    wedge_error error = wedge_solution_json(solution, &json);
    if (!error)
        puts(json);
    return error;
}
