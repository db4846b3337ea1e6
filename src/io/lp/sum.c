#include "io/lp/sum.h"

#include "io/lp/variable.h"

static bool is_sign(int kind) {
    return kind == '+' || kind == '-';
}

static success read_signs(struct scanner *scanner, double *sign) {
    for (*sign = 1; is_sign(scanner->symbol.kind);) {
        *sign *= scanner->symbol.kind == '-' ? -1 : 1;
        TRY(scanner_advance(scanner));
    }
    return OK;
}

success lp_reach_number(struct scanner *scanner, double *value) {
    TRY(read_signs(scanner, value));
    *value *= scanner->symbol.number;
    return scanner->symbol.kind == LP_NUMBER || LP_EXPECTED(scanner, "a number");
}

static success check_finite(struct scanner *scanner, double coefficient) {
    if (isfinite(coefficient))
        return OK;
    scanner->lines.number = scanner->previous_line;
    return LINE_FAIL(&scanner->lines, "a coefficient is infinite");
}

/* Multiplies by a number, if there is one. */
static success read_factor(struct scanner *scanner, double *coefficient) {
    if (scanner->symbol.kind != LP_NUMBER)
        return OK;
    *coefficient *= scanner->symbol.number;
    return scanner_advance(scanner);
}

/* "3 x ^ 2" or "3 x * y" */
static success read_product(struct scanner *scanner, double sign) {
    struct listing *listing = scanner->listing;
    int64_t first = 0, second = 0;
    double value = 0;
    TRY(read_signs(scanner, &value) && read_factor(scanner, &value) &&
        check_finite(scanner, value) && lp_read_column(scanner, &first));
    int operation = scanner->symbol.kind;
    TRY((operation == '^' || operation == '*' || LP_EXPECTED(scanner, "'^ 2' or '*'")) &&
        scanner_advance(scanner));
    second = first;
    if (operation == '*')
        TRY(lp_read_column(scanner, &second));
    else if (scanner->symbol.kind == LP_NUMBER && scanner->symbol.number == 2)
        TRY(scanner_advance(scanner));
    else
        return LP_EXPECTED(scanner, "the power 2");
    listing->columns[first].is_coupled = listing->columns[second].is_coupled = true;
    if (first == second)
        return entries_add(&listing->quadratic, first, first, sign * value, scanner->lines.error);
    return entries_add(&listing->quadratic, first, second, sign * value, scanner->lines.error) &&
           entries_add(&listing->quadratic, second, first, sign * value, scanner->lines.error);
}

/* "[ products ] / 2" */
static success read_bracket(struct scanner *scanner, double sign) {
    struct entries *quadratic = &scanner->listing->quadratic;
    int64_t first = quadratic->count;
    double divisor = 1;
    TRY(scanner_advance(scanner));
    while (scanner->symbol.kind != ']') {
        if (quadratic->count > first && !is_sign(scanner->symbol.kind))
            return LP_EXPECTED(scanner, "'+', '-' or ']'");
        TRY(read_product(scanner, sign));
    }
    TRY(scanner_advance(scanner));
    if (scanner->symbol.kind == '/')
        TRY(scanner_advance(scanner) && lp_reach_number(scanner, &divisor) &&
            scanner_advance(scanner));
    for (struct entry *entry = quadratic->items; first < quadratic->count; first++) {
        entry[first].value /= entry[first].row == entry[first].column ? divisor / 2 : divisor;
        TRY(check_finite(scanner, entry[first].value));
    }
    return OK;
}

static success read_term(struct scanner *scanner, bool is_objective, struct lp_sum *sum) {
    double value = 0;
    int64_t column = 0;
    TRY(read_signs(scanner, &value));
    if (scanner->symbol.kind == '[')
        return is_objective
                   ? read_bracket(scanner, value)
                   : LINE_FAIL(&scanner->lines, "quadratic constraints are not supported here; "
                                                "write the problem as a .model file");
    bool has_number = scanner->symbol.kind == LP_NUMBER;
    TRY(read_factor(scanner, &value));
    bool has_star = has_number && scanner->symbol.kind == '*';
    TRY(!has_star || scanner_advance(scanner));
    if (has_number && !has_star && scanner->symbol.kind != LP_NAME) {
        sum->constant += value;
        sum->has_constant = true;
        return OK;
    }
    sum->has_variable = true;
    return check_finite(scanner, value) && lp_read_column(scanner, &column) &&
           entries_add(&sum->terms, 0, column, value, scanner->lines.error);
}

success sum_read(struct scanner *scanner, bool is_objective, struct lp_sum *sum) {
    *sum = (struct lp_sum){.terms = {sum->terms.items, 0, sum->terms.capacity}};
    int kind = scanner->symbol.kind;
    if (kind == LP_NUMBER || kind == LP_NAME || kind == '[')
        TRY(read_term(scanner, is_objective, sum));
    while (is_sign(scanner->symbol.kind))
        TRY(read_term(scanner, is_objective, sum));
    entries_merge(&sum->terms);
    for (int64_t k = 0; k < sum->terms.count; k++)
        TRY(check_finite(scanner, sum->terms.items[k].value));
    /* A row's lone constant is a limit, which may be infinite. */
    bool is_limit = !is_objective && !sum->has_variable && !isnan(sum->constant);
    return is_limit || check_finite(scanner, sum->constant);
}
