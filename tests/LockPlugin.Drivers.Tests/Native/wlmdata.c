/* A stand-in for HighFinesse's wlmData, with the real library's ABI. It has no setters, so a driver can call none. */
#include <stdint.h>

#include "exports.h"

enum { CHANNELS = 8, PROGRAM_MISSING = -5, NO_SUCH_CHANNEL = -10 };

typedef double(CALL *Result)(int32_t channel);

static Result result;
static int32_t program_count;
static uint16_t operation_state;

API(void) Fake_Reset(Result source, int32_t programs, int32_t state) {
    result = source;
    program_count = programs;
    operation_state = (uint16_t)state;
}

API(double) GetFrequencyNum(int32_t channel, double unused) {
    if (program_count == 0) return PROGRAM_MISSING;
    return channel >= 1 && channel <= CHANNELS && unused == 0 ? result(channel) : NO_SUCH_CHANNEL;
}

API(int32_t) GetWLMCount(int32_t unused) { return unused == 0 ? program_count : 0; }

API(int32_t) GetWLMVersion(int32_t selector) { return selector == 0 ? 7 : 1234; }

API(uint16_t) GetOperationState(uint16_t unused) { return unused == 0 ? operation_state : 0; }
