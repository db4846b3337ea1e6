#include "comm/grid.h"

/* BLACS comes without a header. */
int Csys2blacs_handle(MPI_Comm communicator);
void Cfree_blacs_system_handle(int handle);
void Cblacs_gridinit(int *context, const char *order, int rows, int columns);
void Cblacs_gridexit(int context);

void grid_create(struct grid *grid, const struct comm *comm) {
    int rows = 1;
    for (int divisor = 2; divisor * divisor <= comm->size; divisor++)
        rows = comm->size % divisor == 0 ? divisor : rows;
    int columns = comm->size / rows, handle = Csys2blacs_handle(comm->communicator);
    *grid = (struct grid){
        comm, handle, handle, rows, columns, comm->rank / columns, comm->rank % columns};
    Cblacs_gridinit(&grid->context, "Row", rows, columns);
}

void grid_free(struct grid *grid) {
    if (!grid->comm)
        return;
    Cblacs_gridexit(grid->context);
    Cfree_blacs_system_handle(grid->handle);
}

success grid_sum_parts(const struct grid *grid, const double *parts, const int *counts,
                       double *own) {
    int result =
        MPI_Reduce_scatter(parts, own, counts, MPI_DOUBLE, MPI_SUM, grid->comm->communicator);
    return comm_check(grid->comm, result, "MPI_Reduce_scatter");
}
