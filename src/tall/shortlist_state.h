/* A list in a checkpoint. Only the numbers of its constraints are stored, not their entries, which
 * are fetched again. */
#pragma once

#include "model/archive.h"
#include "tall/shortlist.h"

/* Loading keeps the leading items that the list already has, and replaces the others. */
bool shortlist_archive(struct archive *archive, struct shortlist *list, struct sweeper *sweeper);
