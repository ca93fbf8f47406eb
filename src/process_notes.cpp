#include "src/process_notes.h"

#include "analysis/process_notes.h"

namespace helicheck {

std::optional<std::string> note_on_model(const Arguments& arguments, const Model& model,
                                         const Process& process) {
  return arguments.has("--model") ? std::nullopt : note_on_default_model(model, process);
}

std::vector<std::string> notes_on_me2(const Arguments& arguments, const Model& model,
                                      const Process& process) {
  std::vector<std::string> notes = notes_on_average(model, process);
  if (const auto note = note_on_off_shell(process)) notes.push_back(*note);
  if (const auto note = note_on_model(arguments, model, process)) notes.push_back(*note);
  return notes;
}

}  // namespace helicheck
