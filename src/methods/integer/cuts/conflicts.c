#include "core/ranking.h"
#include "methods/integer/cuts/sources.h"
#include "methods/integer/lattice.h"

enum { MOST_PROBED = 400, MOST_WORK = 3000000 };

/* Literal 2k says that the k-th probed variable is at its lower bound, and 2k + 1 at its upper. */
struct graph {
    struct separation_context *context;
    int64_t literals;
    struct ranked *probed;
    int32_t *place;  /* of each column among the probed, plus 1; 0 if it is not */
    bool *conflicts; /* literals x literals */
    struct ranked *order;
    int64_t *clique;
    bool *is_covered;
};

/* constant + slope * x, which is 1 where the literal holds and else 0. */
static struct variable_bound indicator(const struct graph *graph, int64_t literal) {
    int32_t j = (int32_t)graph->probed[literal / 2].id;
    return literal % 2 ? (struct variable_bound){true, j, 1, -graph->context->lower[j]}
                       : (struct variable_bound){true, j, -1, graph->context->upper[j]};
}

static double truth(const struct graph *graph, int64_t literal) {
    struct variable_bound form = indicator(graph, literal);
    return form.constant + form.slope * graph->context->values[form.column];
}

/* The literal moves a bound to `implied`, so the bound slides there as the literal goes from 0
 * to 1. */
static success note_implication(struct graph *graph, int64_t literal, struct bound implied,
                                struct cut_pool *pool) {
    struct separation_context *context = graph->context;
    int32_t j = implied.column;
    struct variable_bound form = indicator(graph, literal);
    double old = (implied.is_upper ? context->upper : context->lower)[j],
           move = implied.value - old;
    if (j == form.column || !(fabs(move) < LARGEST_CUT_RANGE))
        return OK;
    if (graph->place[j] > 0) {
        int64_t other = 2 * (graph->place[j] - 1) + implied.is_upper;
        graph->conflicts[literal * graph->literals + other] = true;
        graph->conflicts[other * graph->literals + literal] = true;
        return OK;
    }
    struct variable_bound slid = {true, form.column, move * form.slope, old + move * form.constant};
    if (!context->integer[j])
        separation_offer_bound(context, j, implied.is_upper, slid);
    double sign = implied.is_upper ? 1 : -1;
    if (sign * (context->values[j] - old - move * truth(graph, literal)) < IMPLIED_VIOLATION)
        return OK;
    sum_add(&pool->cut, j, sign);
    sum_add(&pool->cut, slid.column, -sign * slid.slope);
    return cut_pool_take(pool, sign * slid.constant);
}

static success cut_clique(const struct graph *graph, int64_t size, struct cut_pool *pool) {
    double limit = 1;
    for (int64_t k = 0; k < size; k++) {
        struct variable_bound form = indicator(graph, graph->clique[k]);
        sum_add(&pool->cut, form.column, form.slope);
        limit -= form.constant;
    }
    return cut_pool_take(pool, limit);
}

static success probe(struct graph *graph, struct domain *domain, int64_t literal,
                     struct cut_pool *pool) {
    int64_t j = graph->probed[literal / 2].id, length = domain->length;
    struct bound bound =
        literal % 2 ? at_least(j, graph->context->upper[j]) : at_most(j, graph->context->lower[j]);
    bool is_possible = domain_impose(domain, bound), ok = arena_ok(&domain->arena);
    for (int64_t k = length; ok && is_possible && k < domain->length; k++) {
        struct bound implied = domain->trail[k];
        implied.value = (implied.is_upper ? domain->upper : domain->lower)[implied.column];
        ok = note_implication(graph, literal, implied, pool);
    }
    domain_undo(domain, length);
    graph->clique[0] = graph->clique[1] = literal; /* it conflicts with itself */
    return ok && (is_possible || cut_clique(graph, 2, pool));
}

/* Grows a clique from each literal, greedily by value. */
static success cut_cliques(struct graph *graph, struct cut_pool *pool) {
    for (int64_t literal = 0; literal < graph->literals; literal++)
        graph->order[literal] = (struct ranked){-truth(graph, literal), 0, literal};
    ranking_sort(graph->order, graph->literals);
    for (int64_t first = 0; first < graph->literals; first++) {
        int64_t size = 1;
        double total = -graph->order[first].key;
        graph->clique[0] = graph->order[first].id;
        for (int64_t k = 0; !graph->is_covered[graph->clique[0]] && k < graph->literals; k++) {
            int64_t literal = graph->order[k].id, met = 0;
            while (met < size && graph->conflicts[graph->clique[met] * graph->literals + literal])
                met++;
            if (met == size) {
                graph->clique[size++] = literal;
                total -= graph->order[k].key;
            }
        }
        for (int64_t k = 0; total > 1.001 && k < size; k++)
            graph->is_covered[graph->clique[k]] = true;
        TRY(total <= 1.001 || cut_clique(graph, size, pool));
    }
    return OK;
}

static void choose_probed(struct graph *graph) {
    const struct separation_context *context = graph->context;
    int64_t count = 0;
    for (int64_t j = 0; j < context->columns; j++)
        if (context->integer[j] && context->upper[j] - context->lower[j] == 1 &&
            is_fractional(context->values[j]))
            graph->probed[count++] = (struct ranked){-distance_to_whole(context->values[j]), 0, j};
    ranking_sort(graph->probed, count);
    graph->literals = 2 * smaller(count, MOST_PROBED);
    for (int32_t k = 0; k < graph->literals / 2; k++)
        graph->place[graph->probed[k].id] = k + 1;
}

success cut_from_conflicts(struct separation_context *context, struct domain *domain,
                           struct cut_pool *pool) {
    struct arena arena = {.error = domain->arena.error};
    struct graph graph = {.context = context,
                          .probed = arena_allocate(&arena, context->columns, sizeof(struct ranked)),
                          .place = arena_allocate(&arena, context->columns, sizeof(int32_t))};
    if (arena_ok(&arena))
        choose_probed(&graph);
    graph.conflicts = arena_allocate(&arena, graph.literals * graph.literals, sizeof(bool));
    graph.order = arena_allocate(&arena, graph.literals, sizeof(struct ranked));
    graph.clique = arena_allocate(&arena, graph.literals, sizeof(int64_t));
    graph.is_covered = arena_allocate(&arena, graph.literals, sizeof(bool));
    success ok = arena_ok(&arena);
    int64_t last_work = domain->work + MOST_WORK;
    for (int64_t literal = 0; ok && literal < graph.literals && domain->work < last_work; literal++)
        ok = probe(&graph, domain, literal, pool);
    ok = ok && cut_cliques(&graph, pool);
    arena_free(&arena);
    return ok;
}
