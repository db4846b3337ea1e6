#include "model/expression/printer.h"

#include "core/memory.h"
#include "model/expression/parser.h"

#include <inttypes.h>
#include <stdlib.h>

enum binding { SUM, PRODUCT, SIGNED, RAISED, ATOM };

/* What is still to be written: a subtree, or else fixed words. A long sum is as deep a tree, so
 * these wait in a list and not on the call stack. */
struct piece {
    const char *words;
    int64_t node;
    enum binding least; /* that needs no brackets */
    int depth;          /* as the parser will count it */
};

struct printer {
    const struct expression *expression;
    char *const *names;
    struct text *text;
    struct piece *pieces;
    int64_t count, capacity;
};

static enum binding binding_of(const struct node *node) {
    switch (node->operation) {
    case ADD:
    case SUBTRACT:
        return SUM;
    case MULTIPLY:
    case DIVIDE:
        return PRODUCT;
    case POWER:
        return RAISED;
    default:
        return node->operation == NEGATE || node->constant < 0 ? SIGNED : ATOM;
    }
}

static success push(struct printer *printer, struct piece piece) {
    TRY(array_reserve(&printer->pieces, &printer->capacity, printer->count + 1, sizeof piece,
                      printer->text->error));
    printer->pieces[printer->count++] = piece;
    return OK;
}

static success open_bracket(struct printer *printer, const char *function, int64_t inside,
                            int depth) {
    text_print(printer->text, "%s(", function);
    return push(printer, (struct piece){.words = ")"}) &&
           push(printer, (struct piece){NULL, inside, SUM, depth + 1});
}

static success print_binary(struct printer *printer, struct piece piece, enum operation operation,
                            enum binding binding) {
    static const char *const signs[] = {
        [ADD] = " + ", [SUBTRACT] = " - ", [MULTIPLY] = "*", [DIVIDE] = "/", [POWER] = "^"};
    bool is_power = operation == POWER;
    struct piece left = {NULL, left_operand(printer->expression, piece.node),
                         is_power ? ATOM : binding, piece.depth};
    struct piece right = {NULL, piece.node - 1, is_power ? SIGNED : binding + 1,
                          piece.depth + is_power};
    return push(printer, right) && push(printer, (struct piece){.words = signs[operation]}) &&
           push(printer, left);
}

static success print_node(struct printer *printer, struct piece piece) {
    const struct node *node = &printer->expression->nodes[piece.node];
    enum binding binding = binding_of(node);
    if (piece.depth + (node->constant < 0) > NESTING_LIMIT)
        return FAIL(printer->text->error, WEDGE_ERROR_UNSUPPORTED,
                    "an expression is nested deeper than the limit of %d levels", NESTING_LIMIT);
    if (binding < piece.least)
        return open_bracket(printer, "", piece.node, piece.depth);
    if (is_binary(node->operation))
        return print_binary(printer, piece, node->operation, binding);
    if (node->operation >= SQRT)
        return open_bracket(printer, function_name(node->operation - SQRT), piece.node - 1,
                            piece.depth);
    if (node->operation == NEGATE) {
        text_print(printer->text, "-");
        return push(printer, (struct piece){NULL, piece.node - 1, SIGNED, piece.depth + 1});
    }
    if (node->operation == CONSTANT)
        text_print(printer->text, "%s", number_to_text(node->constant).characters);
    else if (printer->names)
        text_print(printer->text, "%s", printer->names[node->variable]);
    else
        text_print(printer->text, "x%" PRId64, node->variable + 1);
    return OK;
}

success expression_print(const struct expression *expression, char *const *names,
                         struct text *text) {
    struct printer printer = {.expression = expression, .names = names, .text = text};
    success ok = push(&printer, (struct piece){.words = expression->count > 0 ? NULL : "0",
                                               .node = expression->count - 1});
    while (ok && printer.count > 0) {
        struct piece piece = printer.pieces[--printer.count];
        if (piece.words)
            text_print(text, "%s", piece.words);
        else
            ok = print_node(&printer, piece);
    }
    free(printer.pieces);
    return ok && !text->failed;
}
