#pragma once

#include <clocale>

namespace helicheck {

/// Gives this thread a locale for a scope, whatever the host program has chosen. For the calls of
/// libraries that read or print numbers, or convert names, by the locale.
class ThreadLocale {
 public:
  /// A locale that the system lacks is replaced by "C".
  explicit ThreadLocale(const char* name = "C") : own_(newlocale(LC_ALL_MASK, name, nullptr)) {
    if (own_ == nullptr) own_ = newlocale(LC_ALL_MASK, "C", nullptr);
    outer_ = uselocale(own_);
  }
  ~ThreadLocale() {
    uselocale(outer_);
    freelocale(own_);
  }
  ThreadLocale(const ThreadLocale&) = delete;
  ThreadLocale& operator=(const ThreadLocale&) = delete;

 private:
  locale_t own_;
  locale_t outer_ = nullptr;
};

}  // namespace helicheck
