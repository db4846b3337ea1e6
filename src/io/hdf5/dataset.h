/* Datasets of up to two dimensions. */
#pragma once

#include "comm/comm.h"
#include "core/memory.h"
#include "io/hdf5/file.h"

struct dataset {
    char name[32];
    bool exists;
    int dimensions;
    hid_t id, type, properties;
    int64_t shape[2], size; /* a missing dimension counts as 1 */
};

/* A rectangle of a dataset. */
struct slab {
    struct range rows, columns;
};

struct shape_text {
    char characters[96];
};

/* A missing dataset is no error. One that exists must hold numbers, or text if `is_text`, and must
 * be readable with the filters and the files at hand. `name` is a path from the root. */
success dataset_open(struct file *file, const char *name, bool is_text, struct dataset *dataset);

/* The name with the shape, as in "/b (3,)". */
struct shape_text dataset_shape(const struct dataset *dataset);

static inline bool dataset_is_vector(const struct dataset *dataset) {
    return dataset->shape[0] == 1 || dataset->shape[1] == 1 || dataset->size == 0;
}

/* These entries of a vector, whichever way it lies. */
struct slab dataset_part(const struct dataset *dataset, struct range range);

static inline struct slab dataset_whole(const struct dataset *dataset) {
    return (struct slab){{0, dataset->shape[0]}, {0, dataset->shape[1]}};
}

success dataset_read(struct file *file, const struct dataset *dataset, struct slab slab, hid_t type,
                     hid_t transfer, void *values);

/* Properties for dataset_read under which a fraction or a NaN is an error where `type` is whole;
 * negative on failure. */
hid_t dataset_exact_transfer(struct file *file, hid_t type);

/* Return arrays in the arena; NULL on failure. */
void *dataset_read_whole(struct file *file, const struct dataset *dataset, hid_t type,
                         struct arena *arena);
char **dataset_read_texts(struct file *file, const struct dataset *dataset, struct range range,
                          struct arena *arena);

/* Creates a dataset of the given name and shape, filling in its handle. */
success dataset_create(struct file *file, struct dataset *dataset, hid_t type, hid_t properties);
success dataset_write(struct file *file, const struct dataset *dataset, struct slab slab,
                      const void *values);

/* A description for dataset_create. With no columns it is a vector. */
struct dataset dataset_describe(const char *name, int64_t rows, int64_t columns);

/* These create the dataset too. */
success dataset_write_whole(struct file *file, struct dataset dataset, hid_t type,
                            const void *values);
success dataset_write_vector(struct file *file, const char *name, int64_t count,
                             const double *values);
