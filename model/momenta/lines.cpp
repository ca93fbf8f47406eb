#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "model/momenta/formats.h"

namespace helicheck {

bool Lines::next() {
  std::size_t end = text_.find('\n', start_);
  while (end == std::string::npos && text_.size() - start_ <= limits::line_bytes) {
    const std::string block = blocks_();
    if (block.empty()) break;
    text_.erase(0, std::exchange(start_, 0)).append(block);
    end = text_.find('\n');
  }
  if (start_ == text_.size()) return false;
  end = std::min(end, text_.size());
  ++number_;
  if (end - start_ > limits::line_bytes) {
    throw InputError(
        place(), fmt::format("the line is longer than the limit of {} bytes", limits::line_bytes));
  }
  line_ = trimmed(std::string_view(text_).substr(start_, end - start_));
  start_ = std::min(end + 1, text_.size());
  return true;
}

std::string Lines::place() const { return fmt::format("{}:{}", name_, number_); }

}  // namespace helicheck
