#include "src/output/file.h"

#include "base/parallel/cluster.h"
#include "base/text_file.h"

namespace helicheck {

void write_output(const std::string& path, std::string_view content) {
  if (Cluster::rank() == 0) write_file(path, content);
}

}  // namespace helicheck
