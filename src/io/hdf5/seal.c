#include "io/hdf5/seal.h"

#include "core/memory.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#define SEAL_FORMAT "\nwedge xxh3 %016" PRIx64 "\n"
enum { SEAL_LENGTH = 29, PIECE = 1 << 16 };

success seal_append(struct text *bytes) {
    text_print(bytes, SEAL_FORMAT, (uint64_t)XXH3_64bits(bytes->characters, (size_t)bytes->length));
    return !bytes->failed;
}

static bool is_sealed(FILE *stream, int64_t length) {
    char piece[PIECE], expected[SEAL_LENGTH + 1];
    XXH3_state_t hash;
    XXH3_INITSTATE(&hash);
    XXH3_64bits_reset(&hash);
    for (int64_t done = 0; done < length; done += PIECE) {
        size_t count = fread(piece, 1, (size_t)smaller(PIECE, length - done), stream);
        XXH3_64bits_update(&hash, piece, count);
    }
    snprintf(expected, sizeof expected, SEAL_FORMAT, (uint64_t)XXH3_64bits_digest(&hash));
    return fread(piece, 1, SEAL_LENGTH, stream) == SEAL_LENGTH &&
           memcmp(piece, expected, SEAL_LENGTH) == 0;
}

success seal_check(const char *path, bool *holds, struct error *error) {
    FILE *stream = fopen(path, "rb");
    struct stat status;
    success ok = stream && fstat(fileno(stream), &status) == 0;
    *holds = ok && is_sealed(stream, status.st_size - SEAL_LENGTH);
    ok = (ok && !ferror(stream)) || FAIL_INPUT(error, "%s: cannot read: %s", path, strerror(errno));
    if (stream)
        fclose(stream);
    return ok;
}
