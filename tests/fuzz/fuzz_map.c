/* A map as JSON, as an image file and as a stored file, through to its geometry. */
#include "support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    problem failure = {0};
    require_map_or_refusal(map_spec_from_json((const char *)data, size, &fuzz_limits, &failure),
                           &failure);
    require_map_or_refusal(map_spec_from_files(NULL, 0, data, size, &fuzz_limits, &failure),
                           &failure);
    require_map_or_refusal(map_spec_decode(data, size, &failure), &failure);
    return 0;
}
