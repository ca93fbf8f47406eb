#pragma once

#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

/// Values as bytes, for the way from one process to another of the same program.
namespace helicheck {

template <class T>
concept PlainData =
    std::is_trivially_copyable_v<T> && !std::is_array_v<T> && !std::is_same_v<T, std::string_view>;

class Packet {
 public:
  template <PlainData T>
  Packet& put(const T& value) {
    bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
    return *this;
  }
  Packet& put(std::string_view text) {
    put(text.size()).bytes_.append(text);
    return *this;
  }
  template <class T>
  Packet& put(const std::vector<T>& list) {
    put(list.size());
    for (const T& entry : list) put(entry);
    return *this;
  }

  std::string take() { return std::move(bytes_); }

 private:
  std::string bytes_;
};

/// Reads in the order of writing. The bytes must outlive it.
class PacketReader {
 public:
  explicit PacketReader(std::string_view bytes) : rest_(bytes) {}

  bool done() const { return rest_.empty(); }

  template <PlainData T>
  PacketReader& get(T& value) {
    std::memcpy(static_cast<void*>(&value), next(sizeof value).data(), sizeof value);
    return *this;
  }
  PacketReader& get(std::string& text) {
    text = next(size());
    return *this;
  }
  template <class T>
  PacketReader& get(std::vector<T>& list) {
    list.resize(size());
    for (T& entry : list) get(entry);
    return *this;
  }

 private:
  std::size_t size() {
    std::size_t count = 0;
    get(count);
    return count;
  }
  std::string_view next(std::size_t count) {
    if (count > rest_.size()) throw std::runtime_error("a worker's answer is cut short");
    const std::string_view piece = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return piece;
  }

  std::string_view rest_;
};

}  // namespace helicheck
