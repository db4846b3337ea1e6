#include "io/input.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

success input_check_readable(const char *path, struct error *error) {
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0)
        return FAIL_INPUT(error, "%s: cannot read: %s", path, strerror(errno));
    if (!S_ISREG(status.st_mode))
        return FAIL_INPUT(error, "%s: cannot read: it is %s", path,
                          S_ISDIR(status.st_mode) ? "a folder" : "not a regular file");
    return status.st_size > 0 || FAIL_INPUT(error, "%s: the file is empty", path);
}
