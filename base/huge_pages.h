#pragma once

#include <cstddef>
#include <vector>

/// Memory for large arrays. In pages of 4 KiB, much of the time would go to the first touch of
/// each page, and to misses of the TLB.
namespace helicheck {

/// Starts on a cache line. A large block asks the kernel for pages of 2 MiB.
void* allocate_in_huge_pages(std::size_t bytes);
void release_huge_pages(void* memory);

template <class T>
struct HugePageAllocator {
  using value_type = T;

  HugePageAllocator() = default;
  template <class Other>
  HugePageAllocator(const HugePageAllocator<Other>&) {}

  T* allocate(std::size_t count) {
    return static_cast<T*>(allocate_in_huge_pages(count * sizeof(T)));
  }
  void deallocate(T* memory, std::size_t) { release_huge_pages(memory); }
  bool operator==(const HugePageAllocator&) const = default;
};

template <class T>
using LargeVector = std::vector<T, HugePageAllocator<T>>;

}  // namespace helicheck
