#include "src/output/table.h"

#include <algorithm>

#include "base/text.h"

namespace helicheck {
namespace {

std::size_t characters(const std::string& text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

std::string csv_cell(const std::string& cell) {
  const bool is_number =
      cell == "-inf" || cell.find_first_not_of("0123456789.e+-") == std::string::npos;
  const bool like_formula = !is_number && cell.find_first_of("=+-@\t\r") == 0;
  std::string text = like_formula ? '\'' + cell : cell;
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  return '"' + replaced(text, "\"", "\"\"") + '"';
}

}  // namespace

std::string Table::text() const {
  std::vector<std::size_t> widths;
  for (const auto& row : rows_) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], characters(row[i]));
  }
  std::string text;
  for (const auto& row : rows_) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      line.append(row[i]).append(widths[i] + 2 - characters(row[i]), ' ');
    }
    line.erase(line.find_last_not_of(' ') + 1);
    text.append(line).append("\n");
  }
  return text;
}

std::string Table::csv() const {
  std::string text;
  for (std::vector<std::string> row : rows_) {
    for (std::string& cell : row) cell = csv_cell(cell);
    text.append(joined(row, ",")).append("\n");
  }
  return text;
}

}  // namespace helicheck
