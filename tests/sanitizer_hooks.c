/* Linked into every program of a sanitized build, so that only wedge's own leaks are reported. */
#define EXPORTED __attribute__((visibility("default")))

/* Open MPI unloads its components before the report, which could then not name them. */
EXPORTED int dlclose(void *library) {
    (void)library;
    return 0;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the sanitizers look for these names
EXPORTED const char *__lsan_default_suppressions(void) {
    return "leak:libmpi.so\nleak:libopen-pal.so\nleak:libopen-rte.so\nleak:libpmix.so\nleak:mca_\n"
           "leak:libevent\nleak:hwloc\nleak:libucs.so\nleak:vasprintf\n";
}

EXPORTED const char *__lsan_default_options(void) {
    return "print_suppressions=0";
}

/* An exit code that no test expects. */
EXPORTED const char *__asan_default_options(void) {
    return "allocator_may_return_null=1:exitcode=99";
}

EXPORTED const char *__ubsan_default_options(void) {
    return "print_stacktrace=1:exitcode=99";
}
// NOLINTEND(bugprone-reserved-identifier)
