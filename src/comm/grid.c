#include "comm/grid.h"

/* BLACS comes without a header. */
int Csys2blacs_handle(MPI_Comm communicator);
void Cfree_blacs_system_handle(int handle);
void Cblacs_gridinit(int *context, const char *order, int rows, int columns);
void Cblacs_gridexit(int context);

void grid_create(struct grid *grid, const struct team *team) {
    int rows = 1;
    for (int divisor = 2; divisor * divisor <= team->size; divisor++)
        rows = team->size % divisor == 0 ? divisor : rows;
    int columns = team->size / rows, handle = Csys2blacs_handle(team->communicator);
    *grid = (struct grid){
        team, handle, handle, rows, columns, team->rank / columns, team->rank % columns};
    Cblacs_gridinit(&grid->context, "Row", rows, columns);
}

void grid_free(struct grid *grid) {
    if (!grid->team)
        return;
    Cblacs_gridexit(grid->context);
    Cfree_blacs_system_handle(grid->handle);
}

bool grid_sum_parts(const struct grid *grid, const double *parts, const int *counts, double *own) {
    int result =
        MPI_Reduce_scatter(parts, own, counts, MPI_DOUBLE, MPI_SUM, grid->team->communicator);
    return team_check(grid->team, result, "MPI_Reduce_scatter");
}
