#include "support/suite.h"

#include <math.h>
#include <stdlib.h>

int seeds(int count) {
    const char *given = getenv("TEST_SCALE");
    double scale = given ? strtod(given, NULL) : 1;
    return scale > 0 && scale < 100000 ? (int)ceil(scale * count) : count;
}

int main(int argc, char **argv) {
    Suite *suite = suite_create(argc > 0 ? argv[0] : "tests");
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 600); /* only to end a hang */
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
