#include "io/nl/library.h"

#include <errno.h>
#include <fenv.h>

static bool catch_jump(ASL *asl, void (*work)(void *), void *argument) {
    Jmp_buf jump;
    if (setjmp(jump.jb))
        return false;
    err_jmp = err_jmp1 = &jump;
    work(argument);
    return true;
}

bool library_run(ASL *asl, void (*work)(void *), void *argument, char *complaint) {
    char words[COMPLAINT_SIZE] = "";
    FILE *usual = Stderr, *sink = fmemopen(words, sizeof words - 1, "w");
    bool finished = sink != NULL;
    if (sink) {
        Stderr = sink;
        finished = catch_jump(asl, work, argument);
        err_jmp = err_jmp1 = NULL;
        Stderr = usual;
        fclose(sink);
    }
    if (complaint)
        snprintf(complaint, COMPLAINT_SIZE, "%.*s", (int)strcspn(words, "\n"), words);
    return finished;
}

struct asl_job {
    ASL *asl;
    const char *path;
    FILE *file;
    int result;
};

/* The library appends ".nl" to the name. A length that takes in the zero makes that harmless. */
static void read_header(void *argument) {
    struct asl_job *job = argument;
    job->file = jac0dim_ASL(job->asl, job->path, (ftnlen)strlen(job->path) + 1);
}

success library_open(ASL **asl, int kind, const char *path, FILE **file, struct error *error) {
    fenv_t environment; /* the library sets the x87 unit's precision */
    fegetenv(&environment);
    struct asl_job job = {.asl = *asl = ASL_alloc(kind), .path = path};
    job.asl->i.return_nofile_ = 1;
    job.asl->i.want_xpi0_ = 1;
    library_run(job.asl, read_header, &job, NULL);
    fesetenv(&environment);
    *file = job.file;
    return job.file || FAIL_INPUT(error, "cannot read: %s", strerror(errno));
}

static void read_body(void *argument) {
    struct asl_job *job = argument;
    int flags = ASL_return_read_err | ASL_sep_U_arrays;
    job->result = job->asl->i.ASLtype == ASL_read_fg
                      ? fg_read_ASL(job->asl, job->file, flags)
                      : pfgh_read_ASL(job->asl, job->file, flags | ASL_findgroups);
}

success library_read(ASL *asl, FILE *file, struct error *error) {
    struct asl_job job = {.asl = asl, .file = file};
    char complaint[COMPLAINT_SIZE];
    if (library_run(asl, read_body, &job, complaint) && job.result == 0)
        return OK;
    fclose(file);
    return FAIL_INPUT(error, "the AMPL solver library cannot read it: %s", complaint);
}
