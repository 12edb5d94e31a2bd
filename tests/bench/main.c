/* With no arguments, times generated scenes. Arguments name the parts to run instead: "scenes",
 * "scaling", "crowds", "posts", "threads", "replanning", "clearance", "coverage" and files of cases
 * (.jsonl). Files of cases after "replanning" are timed among obstacles, and after "clearance" with
 * one. Those after "coverage" are coverages. */
#include "bench.h"

#include <stdlib.h>
#include <string.h>

void give_up(const char *what, const char *detail) {
    (void)fprintf(stderr, "bench: %s: %s\n", what, detail);
    exit(EXIT_FAILURE);
}

char *read_file(const char *path, size_t *length) {
    FILE *file = fopen(path, "rb");
    long size = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    char *text = size >= 0 ? calloc((size_t)size + 1, 1) : NULL;
    if (!text || fseek(file, 0, SEEK_SET) != 0) {
        give_up(path, "cannot be read");
    }
    *length = fread(text, 1, (size_t)size, file);
    (void)fclose(file);
    return text;
}

int main(int argc, char **argv) {
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    if (argc == 1) {
        bench_scaling();
        bench_crowds();
        bench_scenes();
        bench_posts();
        bench_replanning();
        bench_clearance();
        bench_coverage();
        bench_threads();
    }
    case_table table = TIMING;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "scenes") == 0) {
            bench_scenes();
        } else if (strcmp(argv[i], "scaling") == 0) {
            bench_scaling();
        } else if (strcmp(argv[i], "crowds") == 0) {
            bench_crowds();
        } else if (strcmp(argv[i], "posts") == 0) {
            bench_posts();
        } else if (strcmp(argv[i], "threads") == 0) {
            bench_threads();
        } else if (strcmp(argv[i], "replanning") == 0) {
            bench_replanning();
            table = REPLANNING;
        } else if (strcmp(argv[i], "clearance") == 0) {
            bench_clearance();
            table = CLEARANCE;
        } else if (strcmp(argv[i], "coverage") == 0) {
            bench_coverage();
            table = COVERAGE;
        } else {
            bench_cases(argv[i], table);
        }
    }
    return EXIT_SUCCESS;
}
