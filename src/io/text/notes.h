/* What MPS and LP files cannot say, wedge writes in comments, which other programs pass over:
 *
 *     wedge start COLUMN NUMBER
 *     wedge upper ROW NUMBER       the limit that a range gives only to rounding
 *     wedge constant COLUMN        a last column, fixed at 1, that stands for the offset
 *     wedge column COLUMN "NAME"   the true name; likewise for `row`, `objective` and `problem`
 *
 * A note that no longer fits its file, as after an edit, is passed over too. */
#pragma once

#include "io/text/listing.h"

/* Keeps the text of a comment if it is a note. */
success notes_take(struct listing *listing, const char *comment);

/* Once the whole file is read. */
success notes_apply(struct listing *listing);
