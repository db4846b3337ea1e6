#include "comm/fortran.h"

#include <mpi.h>

int fortran_handle_of_self(void) {
    return (int)MPI_Comm_c2f(MPI_COMM_SELF);
}
