#include "model/momenta/les_houches.h"

#include <expat.h>
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <exception>
#include <memory>
#include <optional>
#include <utility>

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"
#include "base/xml_text.h"
#include "model/momenta/file_point.h"

/// Expat parses the file inside one more element, so that it may be a run of bare events, several
/// files joined, or have a trailer as POWHEG writes it. Generators also paste their cards into the
/// header unescaped. After a fault there, or in a trailer, parsing starts anew at the next <init>,
/// unless that would pass over an event. The plain numbers that open an event are most of a file,
/// and expat would be slow on them, so they go round it.
namespace helicheck {
namespace {

using EventSink = std::function<void(const LesHouchesEvent&)>;

/// Reads the numbers in the text of an <event>.
class EventText {
 public:
  EventText(const std::string& name, LesHouchesEvent& event) : name_(name), event_(event) {}

  void read(std::string_view text) {
    rest_ = text;
    next_line(1, "the number of particles");
    const int particles = integer(0);
    if (particles < 0) refuse("the number of particles");
    event_.entries.clear();
    for (int i = 0; i < particles; ++i) {
      next_line(10, "a particle: code, status, mothers, colours, px py pz E");
      event_.entries.push_back({integer(0),
                                integer(1),
                                {integer(2), integer(3)},
                                {cells_[9], cells_[6], cells_[7], cells_[8]},
                                count_ > 10 ? cells_[10] : ""});
    }
  }

 private:
  std::string place() const { return fmt::format("{}:{}", name_, event_.line); }

  [[noreturn]] void refuse(const char* expected) const {
    throw InputError(place(), fmt::format("in this event, expected {}, but found {}", expected,
                                          count_ == 0 ? "its end" : quoted_text(trimmed(line_))));
  }

  /// The next that is more than a comment.
  void next_line(std::size_t least_cells, const char* expected) {
    for (count_ = 0; count_ == 0 && !rest_.empty();) {
      line_ = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
      split(line_.substr(0, line_.find('#')));
    }
    if (count_ < least_cells) refuse(expected);
  }

  void split(std::string_view line) {
    const auto is_blank = [](char letter) { return static_cast<unsigned char>(letter) <= ' '; };
    const char* last = line.data() + line.size();
    for (const char* at = line.data(); count_ < cells_.size(); ++count_) {
      while (at != last && is_blank(*at)) ++at;
      if (at == last) return;
      const char* first = at;
      while (at != last && !is_blank(*at)) ++at;
      cells_[count_] = {first, at};
    }
  }

  int integer(std::size_t column) const {
    const std::string_view cell = cells_[column];
    int value = 0;
    const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
    if (error == std::errc() && end == cell.data() + cell.size()) return value;
    const double number = require_double(cell, [&] { return place(); });
    if (number != std::floor(number) || std::abs(number) > 2e9) refuse("a whole number");
    return static_cast<int>(number);
  }

  const std::string& name_;
  LesHouchesEvent& event_;
  std::string_view rest_;
  std::string_view line_;
  std::array<std::string_view, 11> cells_;
  std::size_t count_ = 0;
};

/// Where the start tag `opening`, as in "<init", first stands in a text of lower case.
std::size_t find_tag(std::string_view text, std::string_view opening) {
  for (auto at = text.find(opening); at != std::string_view::npos;
       at = text.find(opening, at + 1)) {
    if (text.substr(at + opening.size(), 1).find_first_of("> \t\n") == 0) return at;
  }
  return std::string_view::npos;
}

class EventFileReader {
 public:
  EventFileReader(const std::string& name, const EventSink& sink) : name_(name), sink_(sink) {
    start_parser("<file>");
  }

  void read(std::string block) {
    while (!block.empty()) block = fault_ ? seek(block) : parse(block);
  }

  std::vector<std::string> finish() {
    while (!fault_) {
      // Only now must expat parse what it has put off.
      const std::size_t end = parsed_bytes_ + unparsed_.size();
      if (feed("</file>", true)) return warnings_;
      const XML_Error error = XML_GetErrorCode(parser_.get());
      if (position() >= end || error == XML_ERROR_UNCLOSED_TOKEN ||
          error == XML_ERROR_UNCLOSED_CDATA_SECTION) {
        refuse_end();
      }
      read(text_from_fault());
    }
    if (!after_document_) throw InputError(*fault_);
    return warnings_;
  }

 private:
  /// Exceptions must not pass through the C library.
  template <auto method, class... Arguments>
  static void relay(void* self, Arguments... arguments) {
    auto& reader = *static_cast<EventFileReader*>(self);
    if (reader.failure_) return;
    try {
      reader.last_position_ = reader.position();
      (reader.*method)(arguments...);
    } catch (...) {
      reader.failure_ = std::current_exception();
      XML_StopParser(reader.parser_.get(), XML_FALSE);
    }
  }

  void start_parser(std::string_view opening) {
    // The text is already decoded, whatever the file declares.
    parser_.reset(XML_ParserCreate("UTF-8"));
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), relay<&EventFileReader::open, const char*, const char**>,
                          relay<&EventFileReader::close, const char*>);
    XML_SetCharacterDataHandler(parser_.get(),
                                relay<&EventFileReader::characters, const char*, int>);
    depth_ = document_depth_ = header_depth_ = 0;
    parsed_bytes_ = last_position_ = event_text_start_ = 0;
    unparsed_ = opening;
    feed(opening, false);
  }

  bool feed(std::string_view text, bool is_last) {
    const auto status =
        XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), is_last ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    return status == XML_STATUS_OK;
  }

  std::size_t position() const { return XML_GetCurrentByteIndex(parser_.get()); }
  std::size_t line() const { return lines_before_ + XML_GetCurrentLineNumber(parser_.get()); }

  [[noreturn]] void refuse_size(const char* what, std::size_t limit) const {
    throw InputError(fmt::format("{}:{}", name_, line()),
                     fmt::format("{} is beyond the limit of {}", what, limit));
  }

  std::string xml_fault() const {
    return fmt::format("{}:{}: bad XML: {}", name_, line(),
                       XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }

  [[noreturn]] void refuse_end() const {
    const std::string place = fmt::format("{}:{}", name_, line());
    if (event_depth_ > 0) throw InputError(place, "the file ends inside an event");
    if (document_depth_ == 0) throw InputError(xml_fault());
    throw InputError(place, "the file is cut short: it ends without </LesHouchesEvents>");
  }

  /// Gives what is left after a fault that may be passed over.
  std::string parse(std::string_view text) {
    constexpr std::size_t longest_markup = 16 * limits::line_bytes;
    for (bool may_skip = true; !text.empty();) {
      // Where "<event" opens none, as in a long comment, small pieces would be slow.
      const std::size_t tag_end =
          may_skip ? text.find('>', text.find("<event")) : std::string_view::npos;
      const std::string_view piece =
          text.substr(0, tag_end == std::string_view::npos ? tag_end : tag_end + 1);
      text.remove_prefix(piece.size());
      unparsed_.append(piece);
      if (!feed(piece, false)) return text_from_fault().append(text);
      may_skip = event_depth_ == depth_ && event_text_start_ == parsed_bytes_ + unparsed_.size();
      if (may_skip) text.remove_prefix(take_plain_text(text.substr(0, text.find('<'))));
    }
    unparsed_.erase(0, last_position_ - std::exchange(parsed_bytes_, last_position_));
    if (unparsed_.size() > longest_markup)
      refuse_size("the length of a tag or comment", longest_markup);
    return "";
  }

  /// Gives how much of it expat need not see.
  std::size_t take_plain_text(std::string_view text) {
    const std::optional<std::size_t> lines = plain_xml_lines(text);
    if (!lines || text.size() > limits::line_bytes) return 0;
    lines_before_ += *lines;
    text_ = text;
    return text.size();
  }

  std::string text_from_fault() {
    if (among_events_) throw InputError(xml_fault());
    fault_ = xml_fault();
    lines_before_ = line() - 1;
    return unparsed_.substr(
        std::clamp(position(), parsed_bytes_, parsed_bytes_ + unparsed_.size()) - parsed_bytes_);
  }

  /// Gives the text from the next <init> on, if it is in this block.
  std::string seek(std::string_view block) {
    constexpr std::size_t longest_opening = 8;
    passed_.append(block);
    const std::string lower = lowercase(passed_);
    const std::size_t init = find_tag(lower, "<init");
    if (find_tag(lower, "<event") < init) throw InputError(*fault_);
    const std::size_t end =
        init != std::string::npos ? init : lower.size() - std::min(lower.size(), longest_opening);
    lines_before_ += std::count(passed_.begin(), passed_.begin() + end, '\n');
    passed_.erase(0, end);
    if (init == std::string::npos) return "";
    if (lines_before_ == restarted_at_) throw InputError(*fault_);
    if (warnings_.empty()) warnings_.push_back(*fault_ + "; the header is passed over");
    fault_.reset();
    restarted_at_ = lines_before_;
    start_parser("<file><LesHouchesEvents>");
    return std::exchange(passed_, "");
  }

  void open(const char* tag, const char** /*attributes*/) {
    if (++depth_ > limits::nesting) refuse_size("the nesting of elements", limits::nesting);
    if (header_depth_ > 0) return;
    const std::string name = lowercase(tag);
    if (name == "event") {
      if (event_depth_ > 0)
        throw InputError(fmt::format("{}:{}", name_, event_.line), "this event has no </event>");
      event_depth_ = depth_;
      event_.line = line();
      event_text_start_ = position() + XML_GetCurrentByteCount(parser_.get());
      text_.clear();
      among_events_ = true;
      after_document_ = false;
    } else if (name == "header" && event_depth_ == 0) {
      header_depth_ = depth_;
    } else if (name == "leshouchesevents" && document_depth_ == 0) {
      document_depth_ = depth_;
      after_document_ = false;
    }
  }

  void close(const char* /*tag*/) {
    if (depth_ == event_depth_) {
      EventText(name_, event_).read(text_);
      sink_(event_);
      event_depth_ = 0;
    } else if (depth_ == header_depth_) {
      header_depth_ = 0;
    } else if (depth_ == document_depth_) {
      document_depth_ = 0;
      among_events_ = false;
      after_document_ = true;
    }
    --depth_;
  }

  void characters(const char* text, int length) {
    if (depth_ != event_depth_) return;
    if (text_.append(text, length).size() > limits::line_bytes)
      refuse_size("the length of an event", limits::line_bytes);
  }

  const std::string& name_;
  const EventSink& sink_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{nullptr, XML_ParserFree};
  std::exception_ptr failure_;
  /// Expat may report a fault in an earlier block, so the text since its last report is kept.
  std::string unparsed_;
  std::size_t parsed_bytes_ = 0;
  std::size_t last_position_ = 0;

  /// Of the element that is open, and of the three that matter; 0 outside them.
  int depth_ = 0;
  int document_depth_ = 0;
  int header_depth_ = 0;
  int event_depth_ = 0;
  bool among_events_ = false;
  bool after_document_ = false;
  LesHouchesEvent event_;
  /// The position after its start tag.
  std::size_t event_text_start_ = 0;
  std::string text_;

  /// While text is passed over: the message of the fault, and the last few letters.
  std::optional<std::string> fault_;
  std::string passed_;
  /// The lines that this parser has not seen.
  std::size_t lines_before_ = 0;
  std::optional<std::size_t> restarted_at_;
  std::vector<std::string> warnings_;
};

}  // namespace

std::vector<std::string> read_les_houches(const TextBlocks& blocks, const std::string& name,
                                          const EventSink& sink) {
  EventFileReader reader(name, sink);
  std::string block = blocks();
  // Inside an element the declaration must be a processing instruction like any other.
  if (trimmed(block).starts_with("<?xml")) block[block.find('x')] = '_';
  for (; !block.empty(); block = blocks()) reader.read(std::move(block));
  return reader.finish();
}

}  // namespace helicheck
