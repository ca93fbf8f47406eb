#pragma once

#include <cstddef>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace helicheck {

/// Bytes of any length in constant memory. What exceeds `memory_bytes` goes to a file without a
/// name in $TMPDIR, which vanishes with the process. Forked workers may read it.
class Spool {
 public:
  static constexpr std::size_t memory_bytes = std::size_t{4} << 20;

  void append(std::string_view bytes);
  std::size_t size() const { return written_ + recent_.size(); }
  /// At most `count` bytes.
  std::string read(std::size_t offset, std::size_t count) const;
  void clear();

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::size_t written_ = 0;
  std::string recent_;
};

}  // namespace helicheck
