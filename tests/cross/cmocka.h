/* The few names of cmocka that the cross-built tests use, for targets that have no build of it.
 * The first failure ends the program. */
#pragma once

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define print_message(...) ((void)printf(__VA_ARGS__))
#define fail_msg(...) (print_message("%s:%d: ", __FILE__, __LINE__), print_message(__VA_ARGS__), exit(1))

#define assert_true(claim) ((claim) ? (void)0 : fail_msg("not so: %s\n", #claim))
#define assert_false(claim) assert_true(!(claim))
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define assert_null(pointer) assert_true((pointer) == NULL)
#define assert_int_equal(a, b) assert_true((uintmax_t)(a) == (uintmax_t)(b))
#define assert_int_not_equal(a, b) assert_true((uintmax_t)(a) != (uintmax_t)(b))
#define assert_in_range(a, low, high)                                                                        \
    assert_true((uintmax_t)(a) - (uintmax_t)(low) <= (uintmax_t)(high) - (uintmax_t)(low))
#define assert_memory_equal(a, b, size) assert_true(memcmp(a, b, size) == 0)
#define assert_string_equal(a, b) compare_strings(a, b, __FILE__, __LINE__)

static inline void compare_strings(const char *a, const char *b, const char *file, int line)
{
    if (strcmp(a, b) != 0)
        fail_msg("at %s:%d, \"%s\" is not \"%s\"\n", file, line, a, b);
}

struct CMUnitTest {
    const char *name;
    void (*run)(void **state);
};

#define cmocka_unit_test(function)                                                                           \
    {                                                                                                        \
#function, function                                                                                  \
    }
#define cmocka_run_group_tests(tests, setup, teardown) run_tests(tests, sizeof(tests) / sizeof *(tests))

static inline int run_tests(const struct CMUnitTest *tests, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        void *state = NULL;
        tests[i].run(&state);
        print_message("ok %s\n", tests[i].name);
    }
    return 0;
}
