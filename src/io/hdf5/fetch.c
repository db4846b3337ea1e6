#include "io/hdf5/fetch.h"

#include "io/hdf5/hdf5_format.h"

#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>

/* MPI-IO counts bytes in an int. */
enum { BYTES_PER_READ = 1 << 30, TILE_NUMBERS = 1 << 19, TILE_WIDTH = 4096 };

enum read_mode { READ_AUTO, READ_MAP, READ_COLLECTIVE, READ_INDEPENDENT };

const char *hdf5_read_mode_name(int64_t index) {
    static const char *const names[] = {"auto", "map", "collective", "independent"};
    return index < COUNT_OF(names) ? names[index] : NULL;
}

struct fetch {
    const struct input *input;
    struct file *file;
    const struct dataset *dataset;
    struct slab slab;
    hid_t type;
    int64_t item_size, bytes;
};

/* The file that really holds the dataset, which a link may have led to; -1 if it is not plain. */
static int find_descriptor(const struct fetch *fetch) {
    hid_t holder = file_keep(fetch->file, H5Iget_file_id(fetch->dataset->id), fetch->dataset->name);
    hid_t access = holder < 0 ? holder : file_keep(fetch->file, H5Fget_access_plist(holder), NULL);
    void *handle = NULL;
    bool is_plain = access >= 0 && H5Pget_driver(access) == H5FD_SEC2 &&
                    H5Fget_vfd_handle(holder, H5P_DEFAULT, &handle) >= 0;
    return is_plain ? *(int *)handle : -1;
}

static bool is_local(int descriptor) {
    enum { ZFS_MAGIC = 0x2fc12fc1 };
    static const uint32_t kinds[] = {EXT4_SUPER_MAGIC,      XFS_SUPER_MAGIC, BTRFS_SUPER_MAGIC,
                                     OVERLAYFS_SUPER_MAGIC, TMPFS_MAGIC,     RAMFS_MAGIC,
                                     F2FS_SUPER_MAGIC,      SQUASHFS_MAGIC,  ZFS_MAGIC};
    struct statfs system;
    if (fstatfs(descriptor, &system) != 0)
        return false;
    for (int64_t k = 0; k < COUNT_OF(kinds); k++)
        if ((uint32_t)system.f_type == kinds[k])
            return true;
    return false;
}

/* Where the dataset begins, if it lies in the file as it would in memory; else -1. */
static int64_t plain_offset(const struct fetch *fetch) {
    const struct dataset *dataset = fetch->dataset;
    if (H5Pget_layout(dataset->properties) != H5D_CONTIGUOUS ||
        H5Pget_external_count(dataset->properties) != 0 ||
        H5Tequal(dataset->type, fetch->type) <= 0 ||
        H5Dget_storage_size(dataset->id) < (hsize_t)dataset->size * (hsize_t)fetch->item_size)
        return -1;
    haddr_t offset = H5Dget_offset(dataset->id);
    return offset < INT64_MAX / 2 ? (int64_t)offset : -1;
}

/* NULL where it cannot be mapped. Only doubles are read at any alignment. */
static const void *map_slab(const struct fetch *fetch, int descriptor, int64_t offset) {
    const struct slab *slab = &fetch->slab;
    struct stat status;
    offset +=
        (slab->rows.first * fetch->dataset->shape[1] + slab->columns.first) * fetch->item_size;
    if (fetch->bytes == 0 || (fetch->type != H5T_NATIVE_DOUBLE && offset % fetch->item_size != 0) ||
        fstat(descriptor, &status) != 0 || offset + fetch->bytes > status.st_size)
        return NULL;
    return arena_map(&fetch->input->problem->arena, descriptor, offset, fetch->bytes);
}

static void *allocate_copy(const struct fetch *fetch) {
    double machine_bytes = (double)fetch->bytes * fetch->input->comm->neighbours;
    if (!memory_check_fits(machine_bytes, dataset_shape(fetch->dataset).characters,
                           fetch->file->error))
        return NULL;
    return arena_allocate(&fetch->input->problem->arena, fetch->bytes, 1);
}

/* A slab is cut along its rows, or along its columns if it is one row of a vector. */
static struct range *long_side(const struct fetch *fetch, struct slab *slab) {
    return fetch->dataset->shape[0] == 1 ? &slab->columns : &slab->rows;
}

static int64_t line_bytes(const struct fetch *fetch) {
    int64_t items = fetch->dataset->shape[0] == 1 ? 1 : fetch->dataset->shape[1];
    return larger(items, 1) * fetch->item_size;
}

static int64_t lines_per_read(const struct fetch *fetch) {
    return larger(1, BYTES_PER_READ / line_bytes(fetch));
}

/* Makes all `reads` calls even after a failure, since they may be collective. */
static success read_pieces(const struct fetch *fetch, struct file *file,
                           const struct dataset *dataset, hid_t transfer, int64_t reads,
                           char *copy) {
    success ok = OK;
    for (int64_t k = 0; k < reads; k++) {
        struct slab piece = fetch->slab;
        struct range *side = long_side(fetch, &piece);
        int64_t done = smaller(k * lines_per_read(fetch), side->count);
        *side =
            (struct range){side->first + done, smaller(lines_per_read(fetch), side->count - done)};
        ok &= dataset_read(file, dataset, piece, fetch->type, transfer,
                           copy + done * line_bytes(fetch));
    }
    return ok;
}

static int64_t count_reads(const struct fetch *fetch) {
    struct slab slab = fetch->slab;
    return long_side(fetch, &slab)->count / lines_per_read(fetch) + 1;
}

static success read_independently(const struct fetch *fetch, void *copy) {
    hid_t transfer = dataset_exact_transfer(fetch->file, fetch->type);
    return transfer >= 0 &&
           read_pieces(fetch, fetch->file, fetch->dataset, transfer, count_reads(fetch), copy);
}

static success read_collectively(const struct fetch *fetch, void *copy) {
    const struct comm *comm = fetch->input->comm;
    double reads = (double)count_reads(fetch);
    struct file shared;
    struct dataset dataset = {0};
    file_enter(&shared, comm->error);
    hid_t transfer = file_keep(&shared, H5Pcreate(H5P_DATASET_XFER), NULL);
    success ok =
        comm_max(comm, &reads, 1) &&
        comm_agree(comm, transfer >= 0 &&
                             file_check(&shared, H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE),
                                        NULL)) &&
        comm_agree(comm, file_open(&shared, fetch->input->path, comm->communicator) &&
                             dataset_open(&shared, fetch->dataset->name, false, &dataset)) &&
        read_pieces(fetch, &shared, &dataset, transfer, (int64_t)reads, copy);
    return file_leave(&shared, ok, NULL);
}

static struct fetch plan_fetch(const struct input *input, struct file *file,
                               const struct dataset *dataset, struct slab slab, hid_t type) {
    int64_t item_size = (int64_t)H5Tget_size(type);
    return (struct fetch){input,
                          file,
                          dataset,
                          slab,
                          type,
                          item_size,
                          slab.rows.count * slab.columns.count * item_size};
}

success fetch_slab(const struct input *input, struct file *file, const struct dataset *dataset,
                   struct slab slab, hid_t type, const void **values) {
    const struct comm *comm = input->comm;
    struct fetch fetch = plan_fetch(input, file, dataset, slab, type);
    int64_t mode = find_word(options_text(input->options, OPTION_READ_MODE), hdf5_read_mode_name);
    int descriptor = find_descriptor(&fetch);
    int64_t offset = descriptor >= 0 ? plain_offset(&fetch) : -1;
    bool is_shared = mode == READ_AUTO && comm->size > 1 && !is_local(descriptor);
    bool is_collective = offset >= 0 && (mode == READ_COLLECTIVE || is_shared);
    TRY(comm_any(comm, &is_collective));
    bool may_map = mode == READ_MAP || (mode == READ_AUTO && is_local(descriptor));
    *values =
        !is_collective && may_map && offset >= 0 ? map_slab(&fetch, descriptor, offset) : NULL;
    void *copy = *values ? NULL : allocate_copy(&fetch);
    TRY(comm_agree(comm, *values || copy));
    if (!copy)
        return comm_agree(comm, true);
    *values = copy;
    return comm_agree(comm, is_collective ? read_collectively(&fetch, copy)
                                          : read_independently(&fetch, copy));
}

static int64_t round_up(int64_t count, int64_t unit) {
    return (count + unit - 1) / unit * unit;
}

/* Eight rows at a time, so that each line of the result's cache is written whole. */
static void transpose_tile(const double *tile, struct slab slab, int64_t width, double *rows) {
    for (int64_t band = 0; band < slab.rows.count; band += 8)
        for (int64_t i = 0; i < slab.columns.count; i++)
            for (int64_t j = band; j < smaller(band + 8, slab.rows.count); j++)
                rows[i * width + j] = tile[j * slab.columns.count + i];
}

/* Tiles are made of whole chunks, so that none is decompressed twice. */
static success read_tiles(const struct fetch *fetch, double *rows, struct arena *arena) {
    const struct dataset *dataset = fetch->dataset;
    struct range own = fetch->slab.columns;
    hsize_t chunk[2] = {1, 1};
    if (H5Pget_layout(dataset->properties) == H5D_CHUNKED)
        TRY(file_check(fetch->file, H5Pget_chunk(dataset->properties, 2, chunk), dataset->name));
    int64_t n = dataset->shape[0], width = round_up(TILE_WIDTH, (int64_t)chunk[1]);
    int64_t height = smaller(n, round_up(larger(1, TILE_NUMBERS / width), (int64_t)chunk[0]));
    double *tile = arena_matrix(arena, height, smaller(width, own.count));
    TRY(tile);
    for (int64_t i = own.first, end = own.first + own.count; i < end; i = round_up(i + 1, width)) {
        for (int64_t j = 0; j < n; j += height) {
            struct slab slab = {{j, smaller(height, n - j)},
                                {i, smaller(round_up(i + 1, width), end) - i}};
            TRY(dataset_read(fetch->file, dataset, slab, H5T_NATIVE_DOUBLE, H5P_DEFAULT, tile));
            transpose_tile(tile, slab, n, rows + (i - own.first) * n + j);
        }
    }
    return OK;
}

success fetch_transposed(const struct input *input, struct file *file,
                         const struct dataset *dataset, struct range columns, const void **values) {
    struct slab slab = {{0, dataset->shape[0]}, columns};
    struct fetch fetch = plan_fetch(input, file, dataset, slab, H5T_NATIVE_DOUBLE);
    struct arena arena = {.error = input->error};
    double *rows = allocate_copy(&fetch);
    success ok = rows && read_tiles(&fetch, rows, &arena);
    arena_free(&arena);
    *values = rows;
    return comm_agree(input->comm, ok);
}
