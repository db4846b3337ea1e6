#include "io/nl/graph.h"

#include "io/nl/operators.h"

struct graph_builder {
    ASL_fg *asl;
    struct expression *expression;
    struct error *error;
};

static success push_node(const struct graph_builder *builder, const expr *node);
static success push_variable(const struct graph_builder *builder, int64_t index);

static success apply(const struct graph_builder *builder, enum operation operation) {
    return expression_apply(builder->expression, operation, builder->error);
}

static success push_constant(const struct graph_builder *builder, double value) {
    return expression_push_constant(builder->expression, value, builder->error);
}

static success add_multiple(const struct graph_builder *builder, double factor, int64_t variable) {
    return factor == 0 || (push_constant(builder, factor) && push_variable(builder, variable) &&
                           apply(builder, MULTIPLY) && apply(builder, ADD));
}

/* A linear term points at the value inside its variable's node. */
static success push_definition(const struct graph_builder *builder, const expr *root,
                               const linpart *terms, int count) {
    const ASL_fg *asl = builder->asl;
    TRY(push_node(builder, root));
    for (int k = 0; k < count; k++) {
        const expr_v *variable =
            (const expr_v *)((const char *)terms[k].v.rp - offsetof(expr_v, v));
        TRY(add_multiple(builder, terms[k].fac, variable - var_e));
    }
    return OK;
}

static success push_variable(const struct graph_builder *builder, int64_t index) {
    const ASL_fg *asl = builder->asl;
    if (!asl || index < n_var)
        return expression_push_variable(builder->expression, index, builder->error);
    if (index - n_var < ncom0) {
        const cexp *shared = &cexps[index - n_var];
        return push_definition(builder, shared->e, shared->L, shared->nlin);
    }
    const cexp1 *single = &cexps1[index - n_var - ncom0];
    return push_definition(builder, single->e, single->L, single->nlin);
}

static success push_operation(const struct graph_builder *builder, const expr *node,
                              const struct translation *translation) {
    if (translation->code == CODE_SUM) {
        for (expr **operand = node->L.ep; operand < node->R.ep; operand++)
            TRY(push_node(builder, *operand) && (operand == node->L.ep || apply(builder, ADD)));
        return OK;
    }
    TRY(push_node(builder, node->L.e));
    if (is_binary(translation->operation))
        TRY(translation->code == CODE_SQUARE ? push_constant(builder, 2)
                                             : push_node(builder, node->R.e));
    return apply(builder, translation->operation);
}

/* A node names its operator by the library's function for it. */
static success push_node(const struct graph_builder *builder, const expr *node) {
    const ASL_fg *asl = builder->asl;
    efunc *function = NULL;
    memcpy(&function, node, sizeof function); /* a number's node is shorter than an expr */
    if (function == r_ops[CODE_NUMBER])
        return push_constant(builder, ((const expr_n *)node)->v);
    if (function == r_ops[CODE_VARIABLE])
        return push_variable(builder, (const expr_v *)node - var_e);
    for (int k = 0; translation_at(k); k++)
        if (function == r_ops[translation_at(k)->code])
            return push_operation(builder, node, translation_at(k));
    return FAIL(builder->error, WEDGE_ERROR_SYSTEM,
                "the AMPL solver library gave an unknown operator");
}

success graph_expression(ASL_fg *asl, int function, struct expression *expression,
                         struct error *error) {
    const cde *root = function < n_con ? &con_de[function] : obj_de;
    return push_node(&(struct graph_builder){asl, expression, error}, root->e);
}

success graph_linear_part(ASL_fg *asl, int function, struct entries *linear, struct error *error) {
    for (const cgrad *term = function < n_con ? Cgrad[function] : NULL; term; term = term->next)
        TRY(entries_add(linear, 0, term->varno, term->coef, error));
    for (const ograd *term = function < n_con ? NULL : Ograd[0]; term; term = term->next)
        TRY(entries_add(linear, 0, term->varno, term->coef, error));
    return OK;
}

success graph_add_linear(struct expression *expression, const struct entries *linear,
                         struct error *error) {
    struct graph_builder builder = {NULL, expression, error};
    for (int64_t k = 0; k < linear->count; k++)
        TRY(add_multiple(&builder, linear->items[k].value, linear->items[k].column));
    return OK;
}
