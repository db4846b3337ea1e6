/* What a Fortran library needs of MPI. */
#pragma once

/* The Fortran handle of the communicator that holds this rank alone. MPI must be running. */
int fortran_handle_of_self(void);
