// A libFuzzer target for each reader of users' text: fuzz_parsers --parser=NAME [CORPUS...]
// An InputError is the right answer to bad input; anything else that escapes is a fault.
#include <unistd.h>

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <utility>

#include "analysis/model_loader.h"
#include "base/error.h"
#include "base/text.h"
#include "base/text_file.h"
#include "checks/reference/reference_file.h"
#include "model/card.h"
#include "model/formula_parser.h"
#include "model/lagrangian/sources.h"
#include "model/momenta/momenta_file.h"
#include "numeric/integration/observable.h"
#include "numeric/kinematics/points.h"
#include "symbolic/lagrangian/feynman_rules.h"

namespace helicheck {
namespace {

using Parser = void (*)(const std::string&);

const Model& fuzzed_model() {
  static const Model model = load_model({});
  return model;
}

const Process& fuzzed_process() {
  static const Process process = parse_process(fuzzed_model(), "e+ e- > mu+ mu-");
  return process;
}

void fuzz_process(const std::string& text) {
  const Process process = parse_process(fuzzed_model(), text);
  const std::string printed = to_string(fuzzed_model(), process);
  if (to_string(fuzzed_model(), parse_process(fuzzed_model(), printed)) != printed) std::abort();
}

void fuzz_formula(const std::string& text) {
  to_string(parse_formula(text, "formula", text.size() % 2 == 0 ? Dialect::user : Dialect::python));
}

void fuzz_cut(const std::string& text) {
  const Event event{{{5, 0, 0, 5}, {5, 0, 0, -5}, {5, 3, 0, 4}, {5, -3, 0, -4}}, {0, 0, 0, 0}};
  if (text.find(':') == std::string::npos) {
    parse_cut(text, fuzzed_process())(event);
    return;
  }
  const Binning binning = parse_binning(text, fuzzed_process());
  if (binning.place(event) < 0 || binning.place(event) > binning.bins + 1) std::abort();
}

void fuzz_card(const std::string& bytes) { parse_card(decode_text(bytes, "card"), "card"); }

void fuzz_momenta(const std::string& bytes) {
  static const Kinematics kinematics(fuzzed_model(), fuzzed_process());
  std::string text = decode_text(bytes, "momenta");
  EventSelection selection(fuzzed_model(), {fuzzed_process()});
  std::optional<GivenPoint> first;
  read_momenta([&] { return std::exchange(text, ""); }, "momenta", selection, Numbers::exact_too,
               [&](const FilePoint& point) {
                 if (!first) first = point.exact;
               });
  kinematics.nearest(first->momenta, "momenta");
}

void fuzz_reference(const std::string& bytes) {
  parse_reference(decode_text(bytes, "reference"), "reference");
}

/// The input is the files of a model, parted by form feeds.
void fuzz_ufo(const std::string& bytes) {
  struct Folder {
    std::filesystem::path path =
        std::filesystem::temp_directory_path() / ("helicheck-fuzz-" + std::to_string(getpid()));
    Folder() { std::filesystem::create_directory(path); }
    ~Folder() { std::filesystem::remove_all(path); }
  } const folder;
  const auto pieces = split(bytes, '\f');
  const std::array names{"parameters.py", "particles.py", "lorentz.py",          "couplings.py",
                         "vertices.py",   "decays.py",    "restrict_default.dat"};
  for (std::size_t i = 0; i < std::min(names.size(), pieces.size()); ++i)
    write_file(folder.path / names[i], pieces[i]);
  load_model({folder.path.string()});
}

void fuzz_lagrangian(const std::string& bytes) {
  constexpr std::size_t little_work = 20'000;
  const auto statements = lag::read_statements(decode_text(bytes, "fuzz.lag"), "fuzz.lag");
  lag::derive_vertices(lag::make_theory(statements, {.name = "fuzz.lag", .gauge = Gauge::feynman}),
                       little_work);
}

Parser chosen_parser = nullptr;

}  // namespace
}  // namespace helicheck

extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
  using namespace helicheck;
  const std::map<std::string, Parser> parsers{
      {"process", fuzz_process}, {"formula", fuzz_formula},      {"cut", fuzz_cut},
      {"card", fuzz_card},       {"momenta", fuzz_momenta},      {"reference", fuzz_reference},
      {"ufo", fuzz_ufo},         {"lagrangian", fuzz_lagrangian}};
  for (const auto& [name, parser] : parsers) {
    if (std::find(*argv, *argv + *argc, "--parser=" + name) != *argv + *argc)
      chosen_parser = parser;
  }
  if (chosen_parser != nullptr) return 0;
  std::fputs(
      "give --parser=NAME: process, formula, cut, card, momenta, reference, ufo or lagrangian\n",
      stderr);
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    helicheck::chosen_parser(std::string(data, data + size));
  } catch (const helicheck::InputError&) {
    return 0;
  }
  return 0;
}
