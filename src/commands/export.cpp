#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>

#include "analysis/model_loader.h"
#include "base/error.h"
#include "base/parallel/cluster.h"
#include "base/text_file.h"
#include "model/lagrangian/sources.h"
#include "model/ufo/writer.h"
#include "src/commands/commands.h"
#include "src/output/json.h"

namespace helicheck {
namespace {

namespace fs = std::filesystem;

void require_free(const fs::path& folder, bool replace) {
  if (!fs::exists(folder)) return;
  if (!fs::is_directory(folder)) throw InputError(folder.string(), "exists and is not a folder");
  if (fs::is_empty(folder) || replace) return;
  throw InputError(folder.string(),
                   "exists and is not empty; --force overwrites the files of the model in it");
}

/// A new folder appears at once and whole. In one that exists, files are replaced only when all of
/// them have been written.
void write_folder(const fs::path& folder, const std::map<std::string, std::string>& files) {
  const bool exists = fs::exists(folder);
  const fs::path draft =
      (exists ? folder : folder.parent_path()) / fmt::format(".export.{}.part", getpid());
  for (const auto& [name, content] : files) {
    if (fs::is_directory(folder / name))
      throw InputError((folder / name).string(), "is a folder, not a file");
  }
  fs::create_directories(draft);
  std::error_code ignored;
  try {
    for (const auto& [name, content] : files) write_file(draft / name, content);
    if (!exists) return fs::rename(draft, folder);
    for (const auto& [name, content] : files) fs::rename(draft / name, folder / name);
  } catch (...) {
    fs::remove_all(draft, ignored);
    throw;
  }
  fs::remove(draft, ignored);
}

int run_export(const Arguments& arguments) {
  if (Cluster::rank() > 0) return exit_done;
  const std::string name = arguments.text("DIR");
  if (name.empty()) throw InputError("the name of the folder is empty");
  const ModelRequest request = arguments.model_request();
  const bool with_goldstones = lag::names_a_lagrangian(request.name) && !arguments.has("--gauge");
  const Model model =
      with_goldstones ? load_in_gauge(request, Gauge::feynman) : load_general_model(request);
  warn_about(model);
  const auto files = ufo::model_files(model);
  try {
    fs::path folder = fs::weakly_canonical(fs::absolute(name));
    if (!folder.has_filename()) folder = folder.parent_path();
    require_free(folder, arguments.has("--force"));
    write_folder(folder, files);
    for (const char* leftover : {"restrict_default.dat", "decays.py"}) {
      if (fs::exists(folder / leftover))
        warn(fmt::format("{} still holds an older {}", name, leftover));
    }
  } catch (const fs::filesystem_error& error) {
    throw InputError(name, "cannot be written: " + error.code().message());
  }
  if (const std::vector<std::string> names = ufo::beyond_madgraph(model); !names.empty()) {
    warn(fmt::format(
        "MadGraph cannot follow the fermion flow of {}{}", names[0],
        names.size() > 1 ? fmt::format(" and {} more vertices", names.size() - 1) : ""));
  }
  if (model.tower) {
    warn(
        "a UFO cannot hold a tower: the export has one graviton of mass m_grav and one scalar of "
        "mass m_phi, so it gives the numbers of add for an external mode but not for an exchanged "
        "tower");
  }
  if (arguments.json()) {
    Json result = result_of(model);
    result["folder"] = name;
    result["vertices"] = model.vertices.size();
    print_json(result);
  } else {
    fmt::print("wrote the model {} to {}: {} vertices\n", model.request.name, name,
               model.vertices.size());
  }
  return exit_done;
}

}  // namespace

Command export_command() {
  return {"export",
          "Write a model as a UFO that MadGraph loads",
          {"helicheck export my_rs --model rs"},
          {{"DIR", "", "the folder to make", Option::Count::required},
           {"--force", "", "overwrite the files of a model in a folder that is not empty"}},
          run_export};
}

}  // namespace helicheck
