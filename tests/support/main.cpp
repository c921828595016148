#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "support/support.hpp"

int main(int count, char** arguments) {
    constexpr int skipped = 77;
    const int status = doctest::Context{count, arguments}.run();
    return status == 0 && shoplab::testing::anything_skipped() ? skipped : status;
}
