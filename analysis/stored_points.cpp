#include "analysis/stored_points.h"

#include "base/parallel/packet.h"

namespace helicheck {
namespace {

struct RecordHead {
  std::size_t line;
  std::size_t event;
  std::size_t process;
  std::size_t legs;
  double move;
  /// Whether a GivenPoint follows the doubles.
  std::size_t has_exact;
};

template <class T>
std::string_view bytes_of(const T* first, std::size_t count = 1) {
  return {reinterpret_cast<const char*>(first), count * sizeof(T)};
}

std::string packed(const GivenPoint& point) {
  Packet packet;
  for (const FourVector<Rational>& p : point.momenta) {
    for (const Rational& component : p.components) packet.put(component.get_str());
  }
  return packet.put(point.me2 ? point.me2->get_str() : "").put(point.place).take();
}

GivenPoint unpacked(PacketReader& reader, std::size_t legs) {
  GivenPoint point{Momenta<Rational>(legs)};
  std::string text;
  for (FourVector<Rational>& p : point.momenta) {
    for (Rational& component : p.components) {
      reader.get(text);
      component.set_str(text, 10);
    }
  }
  reader.get(text).get(point.place);
  if (!text.empty()) point.me2.emplace(text, 10);
  return point;
}

}  // namespace

void StoredPoints::add(const FilePoint& point) {
  const std::size_t start = records_.size();
  const RecordHead head{point.line,           point.event, point.process,
                        point.momenta.size(), point.move,  point.exact.momenta.size()};
  starts_.append(bytes_of(&start));
  records_.append(bytes_of(&head));
  records_.append(bytes_of(point.momenta.data(), head.legs));
  if (head.has_exact != 0) records_.append(packed(point.exact));
}

void StoredPoints::clear() {
  records_.clear();
  starts_.clear();
}

std::size_t StoredPoints::start_of(std::size_t index) const {
  std::size_t start = records_.size();
  if (index < size()) PacketReader(starts_.read(index * sizeof start, sizeof start)).get(start);
  return start;
}

FilePoint StoredPoints::at(std::size_t index) const {
  FilePoint found;
  for_each(index, index + 1, [&](const FilePoint& point) { found = point; });
  return found;
}

void StoredPoints::for_each(std::size_t begin, std::size_t end,
                            const std::function<void(const FilePoint&)>& visit) const {
  const std::size_t start = start_of(begin);
  const std::string records = records_.read(start, start_of(end) - start);
  FilePoint point;
  for (PacketReader reader(records); !reader.done(); visit(point)) {
    RecordHead head{};
    reader.get(head);
    point.line = head.line;
    point.event = head.event;
    point.process = head.process;
    point.move = head.move;
    point.momenta.resize(head.legs);
    for (FourVector<double>& p : point.momenta) reader.get(p);
    if (head.has_exact != 0) point.exact = unpacked(reader, head.legs);
  }
}

}  // namespace helicheck
