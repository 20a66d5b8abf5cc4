/* Runs a co-simulation FMU of saf-fmu in even steps, for the functions in SafFmu.Internal.
 *
 * A Modelica tool pastes this file into its own code, perhaps several times. So it has a guard,
 * and each name is static and begins with saf_ or Saf. */
#ifndef SAF_FMU_C
#define SAF_FMU_C

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ModelicaUtilities.h"
#include "saf_library.h"

enum { SAF_CO_SIMULATION = 1, SAF_WARNING = 1, SAF_ERROR = 3, SAF_LONGEST_TEXT = 1024 };

/* fmi2CallbackFunctions */
typedef struct {
    void (*log)(void *, const char *, int, const char *, const char *, ...);
    void *(*allocate)(size_t, size_t);
    void (*release)(void *);
    void (*step_finished)(void *, int);
    void *environment;
} SafCallbacks;

/* Modelica's Integer is an int, so that is the type of a value reference here. */
typedef struct {
    void *(*Instantiate)(const char *, int, const char *, const char *, const SafCallbacks *, int, int);
    void (*FreeInstance)(void *);
    int (*Reset)(void *);
    int (*SetupExperiment)(void *, int, double, double, int, double);
    int (*EnterInitializationMode)(void *);
    int (*ExitInitializationMode)(void *);
    int (*SetReal)(void *, const int *, size_t, const double *);
    int (*SetInteger)(void *, const int *, size_t, const int *);
    int (*SetString)(void *, const int *, size_t, const char *const *);
    int (*GetReal)(void *, const int *, size_t, double *);
    int (*DoStep)(void *, double, double, int);
} SafFunctions;

/* The source's three currents over one step. `rate` is one over its length. */
typedef struct {
    double start, rate, from[3], to[3];
} SafRamp;

typedef struct {
    void *library, *instance;
    SafFunctions fmi2;
    SafCallbacks callbacks;
    double start_time;
    /* A count, so that rounding does not add up. */
    double steps_taken;
    /* By the tool's clock, where it may. */
    double next_call;
    SafRamp ramp;
    char last_error[SAF_LONGEST_TEXT];
} SafFmu;

/* ModelicaError does not return, so an error waits until the FMU's own call has. */
static void saf_log(void *environment, const char *name, int status, const char *category,
                    const char *format, ...) {
    SafFmu *fmu = (SafFmu *)environment;
    char text[SAF_LONGEST_TEXT];
    int length = snprintf(text, sizeof text, "%.200s: ", name);
    va_list arguments;
    (void)category;
    va_start(arguments, format);
    vsnprintf(text + length, sizeof text - length, format, arguments);
    va_end(arguments);
    if (status >= SAF_ERROR) {
        strcpy(fmu->last_error, text);
    } else {
        ModelicaFormatMessage("%s\n", text);
    }
}

static void saf_check(const SafFmu *fmu, int status) {
    if (status > SAF_WARNING) ModelicaFormatError("%s", fmu->last_error);
}

static inline void saf_close(void *object) {
    SafFmu *fmu = (SafFmu *)object;
    if (!fmu) return;
    if (fmu->instance) fmu->fmi2.FreeInstance(fmu->instance);
    if (fmu->library) saf_library_close(fmu->library);
    free(fmu);
}

static int saf_find_functions(SafFmu *fmu) {
#define SAF_FIND(name) saf_library_find(fmu->library, "fmi2" #name, &fmu->fmi2.name)
    return SAF_FIND(Instantiate) && SAF_FIND(FreeInstance) && SAF_FIND(Reset) &&
           SAF_FIND(SetupExperiment) && SAF_FIND(EnterInitializationMode) &&
           SAF_FIND(ExitInitializationMode) && SAF_FIND(SetReal) && SAF_FIND(SetInteger) &&
           SAF_FIND(SetString) && SAF_FIND(GetReal) && SAF_FIND(DoStep);
#undef SAF_FIND
}

/* `folder` holds the unpacked FMU `model`. Messages begin with `name`. */
static inline void *saf_open(const char *folder, const char *model, const char *guid, const char *name) {
    char path[SAF_LONGEST_PATH], reason[SAF_LONGEST_TEXT];
    SafFmu *fmu = (SafFmu *)calloc(1, sizeof *fmu);
    if (!fmu) ModelicaError("There is no memory for the filter");
    fmu->callbacks.log = saf_log;
    fmu->callbacks.allocate = calloc;
    fmu->callbacks.release = free;
    fmu->callbacks.environment = fmu;

    snprintf(path, sizeof path, "%s/binaries/" SAF_PLATFORM "/%s" SAF_EXTENSION, folder, model);
    fmu->library = saf_library_open(path, fmu->last_error, sizeof fmu->last_error);
    if (fmu->library && saf_find_functions(fmu)) {
        fmu->instance = fmu->fmi2.Instantiate(name, SAF_CO_SIMULATION, guid, "", &fmu->callbacks, 0, 0);
    }
    if (fmu->instance) return fmu;

    strcpy(reason, fmu->last_error[0] ? fmu->last_error : "it is no FMU's library");
    saf_close(fmu);
    ModelicaFormatError(
        "%s cannot load %s (%s). Keep the folder Resources beside SafFmu.mo, and translate the model "
        "again after you move or replace them. For another platform, run saf build there, or use a release.",
        name, path, reason);
    return NULL;
}

/* Starts afresh each time, since a tool may solve its initial equations more than once. */
static inline void saf_initialize(void *object, double time,
                                  const int *real_references, const double *reals, size_t real_count,
                                  const int *integer_references, const int *integers, size_t integer_count,
                                  const int *string_references, const char **strings, size_t string_count,
                                  const int *output_references, double *outputs, size_t output_count) {
    SafFmu *fmu = (SafFmu *)object;
    const SafFunctions *fmi2 = &fmu->fmi2;
    fmu->start_time = fmu->next_call = time;
    fmu->steps_taken = 0;
    memset(&fmu->ramp, 0, sizeof fmu->ramp);
    saf_check(fmu, fmi2->Reset(fmu->instance));
    saf_check(fmu, fmi2->SetReal(fmu->instance, real_references, real_count, reals));
    saf_check(fmu, fmi2->SetInteger(fmu->instance, integer_references, integer_count, integers));
    saf_check(fmu, fmi2->SetString(fmu->instance, string_references, string_count, strings));
    saf_check(fmu, fmi2->SetupExperiment(fmu->instance, 0, 0, time, 0, 0));
    saf_check(fmu, fmi2->EnterInitializationMode(fmu->instance));
    saf_check(fmu, fmi2->ExitInitializationMode(fmu->instance));
    saf_check(fmu, fmi2->GetReal(fmu->instance, output_references, output_count, outputs));
}

/* Takes the step that begins at `time`. A second call at that instant only reads the outputs again. */
static inline void saf_step(void *object, double time, double step,
                            const int *input_references, const double *inputs, size_t input_count,
                            const int *output_references, double *outputs, size_t output_count) {
    SafFmu *fmu = (SafFmu *)object;
    const SafFunctions *fmi2 = &fmu->fmi2;
    double reached = fmu->start_time + fmu->steps_taken * step;
    if (time > fmu->next_call + step / 2) {
        ModelicaFormatError("The solver skipped the filter's step at %.9g s. Use one that stops at events.", reached);
    }
    if (time > fmu->next_call - step / 2) {
        saf_check(fmu, fmi2->SetReal(fmu->instance, input_references, input_count, inputs));
        saf_check(fmu, fmi2->DoStep(fmu->instance, reached, step, 1));
        fmu->steps_taken++;
        fmu->next_call = time + step;
    }
    saf_check(fmu, fmi2->GetReal(fmu->instance, output_references, output_count, outputs));
}

static inline double saf_output(void *object, int reference) {
    SafFmu *fmu = (SafFmu *)object;
    double value;
    saf_check(fmu, fmu->fmi2.GetReal(fmu->instance, &reference, 1, &value));
    return value;
}

/* A second call for the step that begins at `time` keeps its start. */
static inline void saf_ramp(void *object, double time, double step, const double *currents) {
    SafRamp *ramp = &((SafFmu *)object)->ramp;
    if (time > ramp->start + step / 2) memcpy(ramp->from, ramp->to, sizeof ramp->from);
    memcpy(ramp->to, currents, sizeof ramp->to);
    ramp->start = time;
    ramp->rate = 1 / step;
}

/* `phase` counts from 1. A solver that looks beyond the step's end finds the line continued. */
static inline double saf_source(void *object, int phase, double time) {
    const SafRamp *ramp = &((SafFmu *)object)->ramp;
    double from = ramp->from[phase - 1], to = ramp->to[phase - 1];
    return from + (to - from) * (time - ramp->start) * ramp->rate;
}

#endif
