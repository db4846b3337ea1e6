#include "io/output.h"

#include "core/clock.h"
#include "core/random.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { STEM_SIZE = 32, MOST_LINKS = 40 };

static success fail_system(const struct output *output, wedge_error code) {
    return FAIL(output->error, code, "%s: cannot write: %s", output->path, strerror(errno));
}

static int folder_length(const char *target) {
    const char *slash = strrchr(target, '/');
    return slash ? (int)(slash - target) + 1 : 0;
}

/* What the temporary files of a target begin with; short whatever the target's name. */
static void name_stem(const char *target, char stem[STEM_SIZE]) {
    uint64_t hash = 0;
    for (const char *letter = target + folder_length(target); *letter; letter++)
        hash = random_mix(hash ^ (unsigned char)*letter);
    snprintf(stem, STEM_SIZE, ".wedge-%016llx-", (unsigned long long)hash);
}

static void name_temporary(struct output *output) {
    char stem[STEM_SIZE];
    name_stem(output->target, stem);
    uint64_t stamp = random_mix(random_mix((uint64_t)getpid()) ^ (uint64_t)(clock_seconds() * 1e9));
    snprintf(output->temporary, sizeof output->temporary, "%.*s%s%016llx.partial",
             folder_length(output->target), output->target, stem, (unsigned long long)stamp);
}

/* A link keeps pointing at the result, also if that does not exist yet. */
static void find_target(const char *path, char target[PATH_MAX]) {
    char link[PATH_MAX];
    snprintf(target, PATH_MAX, "%s", path);
    for (int followed = 0; followed < MOST_LINKS; followed++) {
        ssize_t length = readlink(target, link, sizeof link);
        ssize_t kept = length > 0 && link[0] != '/' ? folder_length(target) : 0;
        if (length <= 0 || kept + length >= PATH_MAX)
            return;
        memcpy(target + kept, link, (size_t)length);
        target[kept + length] = '\0';
    }
}

static DIR *open_folder(const char *target) {
    char folder[PATH_MAX + 2];
    snprintf(folder, sizeof folder, "%.*s.", folder_length(target), target);
    return opendir(folder);
}

void output_remove_leftovers(const char *path) {
    char target[PATH_MAX], stem[STEM_SIZE];
    find_target(path, target);
    name_stem(target, stem);
    DIR *folder = open_folder(target);
    if (!folder)
        return;
    for (const struct dirent *entry = NULL; (entry = readdir(folder));)
        if (strncmp(entry->d_name, stem, strlen(stem)) == 0)
            unlinkat(dirfd(folder), entry->d_name, 0);
    closedir(folder);
}

/* Makes a rename outlast a crash, on the file systems that can sync a folder. */
static void sync_folder(const char *target) {
    DIR *folder = open_folder(target);
    if (!folder)
        return;
    (void)fsync(dirfd(folder));
    closedir(folder);
}

success output_open(struct output *output, const char *path, struct error *error) {
    *output = (struct output){.path = path, .descriptor = -1, .error = error};
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (!exists && errno != ENOENT)
        return fail_system(output, WEDGE_ERROR_ARGUMENT);
    if (exists && !S_ISREG(old.st_mode))
        return FAIL(error, WEDGE_ERROR_ARGUMENT, "%s: cannot write: it is not a regular file",
                    path);
    find_target(path, output->target);
    name_temporary(output);
    output->descriptor = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (output->descriptor < 0) {
        output->temporary[0] = '\0';
        return fail_system(output, errno == ENOSPC || errno == EDQUOT ? WEDGE_ERROR_SYSTEM
                                                                      : WEDGE_ERROR_ARGUMENT);
    }
    if (exists) /* a private file stays private, where the file system has modes */
        (void)fchmod(output->descriptor, (old.st_mode & 0777) | S_IRUSR | S_IWUSR);
    return OK;
}

success output_join(struct output *output, const char *path, struct error *error) {
    output->path = path;
    output->error = error;
    output->descriptor = open(output->temporary, O_WRONLY | O_CLOEXEC);
    return output->descriptor >= 0 || fail_system(output, WEDGE_ERROR_SYSTEM);
}

success output_write_at(struct output *output, const void *bytes, int64_t count, int64_t offset) {
    for (int64_t done = 0; done < count;) {
        ssize_t written = pwrite(output->descriptor, (const char *)bytes + done,
                                 (size_t)(count - done), offset + done);
        if (written < 0 && errno != EINTR)
            return fail_system(output, WEDGE_ERROR_SYSTEM);
        done += written > 0 ? written : 0;
    }
    return OK;
}

success output_append(struct output *output, const void *bytes, int64_t count) {
    output->length += count;
    return output_write_at(output, bytes, count, output->length - count);
}

success output_close(struct output *output) {
    if (output->descriptor < 0)
        return OK;
    bool synced = fsync(output->descriptor) == 0 || fail_system(output, WEDGE_ERROR_SYSTEM);
    bool closed = close(output->descriptor) == 0 || fail_system(output, WEDGE_ERROR_SYSTEM);
    output->descriptor = -1;
    return synced && closed;
}

success output_finish(struct output *output, bool keep) {
    keep =
        keep && output_close(output) &&
        (rename(output->temporary, output->target) == 0 || fail_system(output, WEDGE_ERROR_SYSTEM));
    if (output->descriptor >= 0)
        close(output->descriptor);
    output->descriptor = -1;
    if (keep)
        sync_folder(output->target);
    else if (output->temporary[0])
        unlink(output->temporary);
    return keep;
}

success output_whole_file(const char *path, const void *bytes, int64_t count, struct error *error) {
    struct output output;
    return output_open(&output, path, error) &&
           output_finish(&output, output_append(&output, bytes, count));
}
