#include "base/mp.h"

#include <doctest/doctest.h>

#include <cmath>
#include <stdexcept>
#include <string>
#include <thread>

#include "base/multiprecision.h"

namespace helicheck::test {
namespace {

Mp third_with(int digits) {
  const WorkingPrecision precision(digits);
  return Mp(1) / 3;
}

TEST_CASE("an Mp result has the largest of the working precision and that of its operands") {
  const Mp coarse = third_with(10);
  const Mp fine = third_with(90);
  const WorkingPrecision precision(40);
  CHECK(Mp(coarse).precision() == 10);
  for (const Mp& x : {coarse + coarse, coarse * 2, 1 / coarse, sqrt(coarse), Mp(coarse) - coarse})
    CHECK(x.precision() == 40);
  for (const Mp& x : {coarse + fine, fine / coarse, Mp(coarse) * fine, 1 - fine, exp(fine), -fine})
    CHECK(x.precision() == 90);
  Mp sum = 1;
  sum -= fine;
  CHECK(to_decimal(sum, 89) == "0." + std::string(88, '6') + '7');
  sum = coarse;
  CHECK(sum.precision() == 10);
}

TEST_CASE("Mp takes a plain number on either side, without rounding it") {
  const WorkingPrecision precision(3);
  const Mp x = 8;
  CHECK(x - 2 == 6);
  CHECK(2 - x == -6);
  CHECK(x / 2 == 4);
  CHECK(2 / x == 0.25);
  CHECK(Mp(1 << 30) - ((1 << 30) + 1) == -1);
  CHECK(x < 8.000000001);
  CHECK(7 < x);
  CHECK(floor(Mp(-2.5)) == -3);
  CHECK(ceil(Mp(-2.5)) == -2);
  CHECK_THROWS_AS(Mp("1.5x"), std::invalid_argument);
}

TEST_CASE("an Mp that is not a number fails every comparison") {
  const Mp nan = Mp(0) / Mp(0);
  for (const bool holds :
       {nan == Mp(nan), nan == 0, (nan <= 0), (nan >= Mp(0)), (Mp(0) <= NAN * 1.0)})
    CHECK_FALSE(holds);
}

TEST_CASE("each thread has its own working precision") {
  const WorkingPrecision precision(77);
  int in_thread = 0;
  std::thread([&] {
    const WorkingPrecision own(33);
    in_thread = log(Mp(2)).precision();
  }).join();
  CHECK(in_thread == 33);
  CHECK(WorkingPrecision::digits() == 77);
}

}  // namespace
}  // namespace helicheck::test
