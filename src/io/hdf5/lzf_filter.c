#include "io/hdf5/lzf_filter.h"

#include <limits.h>
#include <lzf.h>

/* h5py stores each chunk as one raw LZF stream, and the chunk's size as the third parameter. */
enum { LZF_FILTER = 32000, SIZE_PARAMETER = 2 };

/* No LZF stream grows more than this: three bytes stand for 264 at most. */
enum { GREATEST_RATIO = 88 };

/* Returns the size of the result, or 0 on failure. */
static size_t decompress(unsigned flags, size_t parameter_count, const unsigned parameters[],
                         size_t stored_size, size_t *buffer_size, void **buffer) {
    if (!(flags & H5Z_FLAG_REVERSE) || stored_size == 0 || stored_size > UINT_MAX)
        return 0;
    size_t stated = parameter_count > SIZE_PARAMETER ? parameters[SIZE_PARAMETER] : 0;
    size_t sizes[] = {stated, GREATEST_RATIO * stored_size};
    for (int attempt = stated > 0 ? 0 : 1; attempt < 2; attempt++) {
        unsigned room = sizes[attempt] < UINT_MAX ? (unsigned)sizes[attempt] : UINT_MAX;
        void *plain = H5allocate_memory(room, false);
        size_t size = plain ? lzf_decompress(*buffer, (unsigned)stored_size, plain, room) : 0;
        if (size > 0) {
            H5free_memory(*buffer);
            *buffer = plain;
            *buffer_size = room;
            return size;
        }
        H5free_memory(plain);
    }
    return 0;
}

herr_t lzf_filter_register(void) {
    static const H5Z_class2_t filter = {H5Z_CLASS_T_VERS, LZF_FILTER, 0, 1, "lzf", NULL, NULL,
                                        decompress};
    unsigned abilities = 0; /* H5Zfilter_avail would search the disk for plug-ins */
    return H5Zget_filter_info(LZF_FILTER, &abilities) >= 0 ? 0 : H5Zregister(&filter);
}
