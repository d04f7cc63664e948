/* The rules for a station beyond loopback, which no test starts. */
#include "bench/app/station/guard.h"
#include "tests/support/harness.h"

#include <glib.h>

#define TOKEN "0123456789abcdef"

static const struct {
    struct credentials request;
    enum admission expected;
} cases[] = {
    {{.host = "192.0.2.7:8642", .token = TOKEN}, ADMITTED},
    {{.host = "[2001:db8::7]", .token = TOKEN}, ADMITTED},
    {{.host = "Line2.example:80", .origin = "http://line2.example:80", .token = TOKEN}, ADMITTED},
    {{.host = "192.0.2.7:8642"}, WRONG_TOKEN},
    {{.host = "127.0.0.1:8642"}, WRONG_TOKEN},
    {{.host = "192.0.2.7", .token = "0123456789abcdeF"}, WRONG_TOKEN},
    {{.host = "192.0.2.7", .token = TOKEN "0"}, WRONG_TOKEN},
    {{.host = "other.example", .token = TOKEN}, WRONG_HOST},
    {{.host = "192.0.2.7.other.example", .token = TOKEN}, WRONG_HOST},
    {{.host = "", .token = TOKEN}, WRONG_HOST},
    {{.token = TOKEN}, WRONG_HOST},
    {{.host = "192.0.2.7", .origin = "http://192.0.2.8", .token = TOKEN}, WRONG_ORIGIN},
};

START_TEST(a_station_on_the_network_admits_only_its_own)
{
    struct guard guard = {false, TOKEN, (const char *[]){"line2.example", NULL}};

    ck_assert_int_eq(guard_admit(&guard, &cases[_i].request), cases[_i].expected);
}
END_TEST

START_TEST(any_address_but_loopback_needs_a_token)
{
    ck_assert(guard_may_listen("127.0.0.1", NULL) && guard_may_listen("::1", NULL));
    ck_assert(!guard_may_listen("0.0.0.0", NULL) && !guard_may_listen("::", NULL));
    ck_assert(!guard_may_listen("192.0.2.7", NULL));
    ck_assert(guard_may_listen("192.0.2.7", TOKEN));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_station_on_the_network_admits_only_its_own, 0,
                        G_N_ELEMENTS(cases));
    tcase_add_test(tests, any_address_but_loopback_needs_a_token);
}
