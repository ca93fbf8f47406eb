#include "base/huge_pages.h"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace helicheck {

void* allocate_in_huge_pages(std::size_t bytes) {
  constexpr std::size_t cache_line = 64;
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  // Clearing a huge page takes about as long as the first touch of 64 small ones.
  const std::size_t alignment = bytes > huge_page / 8 ? huge_page : cache_line;
  const std::size_t rounded_bytes = (bytes + alignment - 1) / alignment * alignment;
  void* memory = std::aligned_alloc(alignment, rounded_bytes);
  if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (alignment == huge_page) madvise(memory, rounded_bytes, MADV_HUGEPAGE);
#endif
  return memory;
}

void release_huge_pages(void* memory) { std::free(memory); }

}  // namespace helicheck
