#ifndef SUPPORT_SUITE_H
#define SUPPORT_SUITE_H

#include <check.h>

/* Check would write to a file at every assertion that holds, only to place a later crash. */
#define _mark_point(file, line) ((void)0) // NOLINT(bugprone-reserved-identifier)

/* Each test_*.c is its own program, and adds its tests here. */
void add_tests(TCase *tests);

/* That many times TEST_SCALE from the environment, rounded up. */
int seeds(int count);

#endif
