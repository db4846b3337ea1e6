/* A first pass over the body of a .nl file. The library trusts a file's indices, recurses as deep
 * as its expressions, and takes a file that ends between two segments as whole; this pass does not.
 */
#pragma once

#include "core/memory.h"
#include "io/nl/library.h"

enum { NL_NESTING_LIMIT = 5000 };

/* An expression, with its defined variables written out. */
struct outline {
    bool is_present;
    bool is_foreign; /* it has an operator that wedge's expressions lack */
    int depth;
    double nodes, borrowed_nodes; /* its own, and those of defined variables */
};

struct screening {
    struct outline *functions; /* the rows, then the objectives */
    bool is_rough;             /* some operator is not smooth */
};

/* Leaves the file where it was. */
success screen_body(ASL *asl, FILE *file, const char *path, struct screening *screening,
                    struct arena *arena);
