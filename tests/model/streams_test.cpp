#include <doctest/doctest.h>

#include <random>

#include "base/spool.h"
#include "base/text_decoder.h"
#include "base/text_file.h"
#include "model/momenta/file_point.h"

namespace helicheck::test {
namespace {

using namespace std::string_literals;

TEST_CASE("a text is decoded the same wherever its blocks end") {
  for (const std::string& bytes : {"\xEF\xBB\xBF"
                                   "ab\r\n\r\u2212\u00E9\U0001D707\r\n\x1A"s,
                                   "abcd \xE9 \r\n\xB5"s,
                                   "\xFF\xFE"
                                   "a\0\r\0\n\0\x35\xD8\x07\xDD\r\0"s}) {
    for (std::size_t cut = 4; cut <= bytes.size(); ++cut) {
      TextDecoder decoder("text");
      std::string text = decoder.decode(bytes.substr(0, cut), false);
      text += decoder.decode(bytes.substr(cut), false);
      text += decoder.decode("", true);
      CHECK(text == decode_text(bytes, "text"));
    }
  }
}

TEST_CASE("a spool gives back what went to its file and what did not") {
  Spool spool;
  std::string all;
  for (int i = 0; i < 9; ++i) {
    const std::string piece(Spool::memory_bytes / 4 + i, static_cast<char>('a' + i));
    spool.append(piece);
    all += piece;
  }
  CHECK(spool.size() == all.size());
  for (std::size_t at = 0; at < all.size(); at += 1'000'003)
    CHECK((spool.read(at, 1'500'000) == all.substr(at, 1'500'000)));
}

TEST_CASE("the quick reader of numbers agrees with the exact one") {
  constexpr std::string_view letters = "0011599..+-eEdDx";
  std::mt19937 random(5);
  int numbers = 0;
  for (int i = 0; i < 20'000; ++i) {
    std::string text(1 + random() % 5, ' ');
    for (char& letter : text) letter = letters[random() % letters.size()];
    double value = 0;
    if (read_double(text, value) != text.size()) continue;
    ++numbers;
    const auto exact = parse_decimal(text);
    if (!exact || rounded_to_double(*exact) != value) FAIL_CHECK(text);
  }
  CHECK(numbers > 2000);
}

}  // namespace
}  // namespace helicheck::test
