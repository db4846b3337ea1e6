/* Each rank makes its own rows; no file and no rank ever holds the whole problem.
 *
 *     mpirun -n 2 build/own_rows
 *
 * The rows are a million tangents of the unit circle. The program finds the point within them that
 * lies farthest along (3, 4), which is close to (0.6, 0.8), and then turns the objective and solves
 * again, warm. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <wedge/wedge.h>

enum { ROWS = 1000000, COLUMNS = 2 };

static const double pi = 3.14159265358979323846;

/* Every rank gets the same error, so they all leave together. */
static void check(const wedge_context *context, wedge_error error) {
    if (error == WEDGE_OK)
        return;
    fprintf(stderr, "%s\n", context ? wedge_context_message(context) : "wedge cannot start");
    MPI_Finalize();
    exit(EXIT_FAILURE);
}

static wedge_solution *solve_toward(wedge_context *context, wedge_problem *problem,
                                    const double *direction, const wedge_solution *start) {
    wedge_solution *solution = NULL;
    check(context, wedge_problem_set_linear_objective(problem, WEDGE_MAXIMIZE, direction, 0));
    check(context, wedge_solve(problem, start, &solution));
    return solution;
}

static void print(const wedge_solution *solution) {
    const double *x = wedge_solution_vector(solution, "x");
    printf("%s: %.6f at (%.4f, %.4f)\n", wedge_solution_text(solution, "status"),
           wedge_solution_number(solution, "objective"), x ? x[0] : NAN, x ? x[1] : NAN);
}

int main(int count, char **arguments) {
    int rank = 0, ranks = 1;
    MPI_Init(&count, &arguments);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    int64_t first = (int64_t)ROWS * rank / ranks, own = (int64_t)ROWS * (rank + 1) / ranks - first;
    double *rows = malloc((size_t)own * (COLUMNS + 1) * sizeof *rows);
    if (!rows)
        return MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    double *limits = rows + own * COLUMNS;
    for (int64_t i = 0; i < own; i++) {
        double angle = 2 * pi * (double)(first + i) / ROWS;
        rows[i * COLUMNS] = cos(angle);
        rows[i * COLUMNS + 1] = sin(angle);
        limits[i] = 1;
    }

    wedge_context *context = NULL;
    wedge_problem *problem = NULL;
    check(NULL, wedge_context_create(MPI_COMM_WORLD, &context));
    check(context, wedge_problem_create(context, COLUMNS, &problem));
    check(context, wedge_problem_add_dense_rows(problem, own, rows, NULL, limits));
    wedge_solution *cold = solve_toward(context, problem, (double[]){3, 4}, NULL);
    wedge_solution *warm = solve_toward(context, problem, (double[]){5, 12}, cold);
    if (rank == 0) {
        print(cold);
        print(warm);
    }

    wedge_solution_free(warm);
    wedge_solution_free(cold);
    wedge_problem_free(problem);
    wedge_context_free(context);
    free(rows); /* borrowed until the problem was freed */
    MPI_Finalize();
    return EXIT_SUCCESS;
}
