#include "model/lagrangian/sources.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "base/limits.h"
#include "base/text.h"
#include "base/text_file.h"
#include "model/lagrangian_library.h"

namespace helicheck::lag {
namespace {

std::optional<std::string_view> library_text(std::string_view name) {
  for (const auto& [known, text] : library_files) {
    if (known == name) return text;
  }
  return std::nullopt;
}

std::string identity_of(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored)
      .string();
}

class StatementCollector {
 public:
  std::vector<Statement> collect(std::string_view text, const std::string& file) {
    included_.insert(identity_of(file));
    read(text, file);
    std::erase_if(statements_,
                  [](const Statement& removed) { return removed.keyword.text.empty(); });
    return std::move(statements_);
  }

 private:
  void read(std::string_view text, const std::string& file) {
    for (Statement& statement : parse_statements(text, file)) {
      if (statement.keyword.text == "include") {
        include(statement.name, file);
      } else if (statement.keyword.text == "remove") {
        for (const Attribute& listed : statement.attributes) remove(listed);
      } else {
        declare_masses(statement);
        statement.changes ? change(std::move(statement)) : add(std::move(statement));
      }
    }
  }

  /// A file that is included twice is read once.
  void include(const Word& name, const std::string& from) {
    namespace fs = std::filesystem;
    if (const auto text = library_text(name.text)) {
      if (included_.insert(name.text).second) read(*text, name.text + ".lag");
      return;
    }
    if (!names_a_lagrangian(name.text)) {
      std::vector<std::string> known;
      for (const auto& file : library_files) known.emplace_back(file.first);
      throw Mistake(name.place, unknown_name("library", name.text, known) +
                                    "; the name of a file of your own ends in .lag");
    }
    const fs::path path = fs::path(from).parent_path() / name.text;
    if (!included_.insert(identity_of(path)).second) return;
    if (included_.size() > limits::lagrangian_files) {
      throw Mistake(name.place,
                    fmt::format("the files are beyond the limit of {}", limits::lagrangian_files));
    }
    read(located(name.place, [&] { return read_text_file(path); }), path.string());
  }

  /// `mass ms = 500` declares the input ms, and `mass 500` the input m_S.
  void declare_masses(Statement& particle) {
    for (Attribute& attribute : particle.attributes) {
      const std::string& key = attribute.key.text;
      if ((key != "mass" && key != "width") || !attribute.value) continue;
      Node& value = *attribute.value;
      const bool refers = value.kind == Node::Kind::name || value.text == "0";
      if (attribute.words.empty() && refers) continue;
      const Word name = attribute.words.empty()
                            ? Word{key.substr(0, 1) + '_' + particle.name.text, value.place}
                            : attribute.words[0];
      Statement input{.keyword = {"input", name.place}, .name = name, .value = value};
      input.attributes.push_back({{"description"}, {{key + " of " + particle.name.text}}});
      particle.changes&& positions_.contains(name.text) ? change(std::move(input))
                                                        : add(std::move(input));
      value = {Node::Kind::name, name.place, name.text};
      attribute.words.clear();
    }
  }

  void add(Statement statement) {
    const Word& name = statement.name;
    if (!name.text.empty() && statement.keyword.text != "convention") {
      const auto [earlier, is_new] = positions_.emplace(name.text, statements_.size());
      if (!is_new) {
        throw Mistake(name.place,
                      fmt::format("{0} is declared already, at {1}: take another name, or write "
                                  "`change {0}`",
                                  name.text, to_string(statements_[earlier->second].name.place)));
      }
    }
    statements_.push_back(std::move(statement));
  }

  Statement& declared(const Word& name) {
    if (positions_.contains(name.text)) return statements_[positions_.at(name.text)];
    std::vector<std::string> known;
    for (const auto& entry : positions_) known.push_back(entry.first);
    throw Mistake(name.place, unknown_name("name", name.text, known));
  }

  void remove(const Attribute& listed) {
    if (listed.value || !listed.words.empty())
      throw Mistake(listed.key.place, "remove takes names, parted by commas");
    declared(listed.key).keyword.text.clear();
    positions_.erase(listed.key.text);
  }

  /// What the change does not mention stays, and so does the position in the file.
  void change(Statement later) {
    Statement& earlier = declared(later.name);
    if (!later.keyword.text.empty() && later.keyword.text != earlier.keyword.text) {
      earlier.keyword = later.keyword;
      std::erase_if(earlier.attributes, [&](const Attribute& old) {
        return old.key.text == "card" || later.keyword.text == "let" ||
               (old.key.text == "anti" && later.keyword.text == "majorana");
      });
    }
    if (later.value) {
      earlier.name = later.name;
      earlier.value = std::move(later.value);
      if (!later.indices.empty()) earlier.indices = std::move(later.indices);
      if (!later.arguments.empty()) earlier.arguments = std::move(later.arguments);
    }
    std::erase_if(earlier.attributes, [&](const Attribute& old) {
      return std::ranges::any_of(
          later.attributes, [&](const Attribute& given) { return given.key.text == old.key.text; });
    });
    std::ranges::move(later.attributes, std::back_inserter(earlier.attributes));
  }

  std::vector<Statement> statements_;
  std::map<std::string, std::size_t> positions_;
  std::set<std::string> included_;
};

}  // namespace

bool names_a_lagrangian(std::string_view name) { return lowercase(name).ends_with(".lag"); }

std::vector<Statement> read_statements(std::string_view text, const std::string& file) {
  return StatementCollector().collect(text, file);
}

std::vector<Statement> read_statements(const std::string& name) {
  if (const auto text = library_text(name)) return read_statements(*text, name + ".lag");
  return read_statements(read_text_file(name), name);
}

}  // namespace helicheck::lag
