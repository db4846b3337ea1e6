/* The report: one HTML page that needs no other file and no script. */
#pragma once

#include "io/svg/figure.h"
#include "model/problem.h"

struct page {
    const char *title;
    const struct problem *problem;
    const struct solution *solution; /* verified and named */
    double tolerance;
    bool is_stored;
    const char *flaw;            /* why the conclusion does not hold; NULL if it does */
    const char *unchecked;       /* the part that could not be checked; NULL for none */
    const struct figure *figure; /* NULL for none */
};

success html_encode_page(const struct page *page, struct text *text);
