#ifndef SUPPORT_SUITE_H
#define SUPPORT_SUITE_H

#include <check.h>

/* Each test_*.c is its own program, and adds its tests here. */
void add_tests(TCase *tests);

/* TEST_SCALE=n in the environment runs n times as many seeds. */
int test_scale(void);

#endif
