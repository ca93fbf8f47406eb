// Times the SMATRIX routine that it is linked with, over the points on standard input.
// Usage: time_smatrix LEGS SECONDS. Prints CPU microseconds a point, and the mean |M|^2.
#include <cstdio>
#include <ctime>
#include <iostream>
#include <iterator>
#include <string>
#include <vector>

extern "C" {
void setpara_(const char* card, std::size_t length);
void smatrix_(const double* momenta, double* me2);
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const std::size_t stride = 4 * std::stoul(argv[1]);
  const std::vector<double> momenta(std::istream_iterator<double>(std::cin), {});
  const std::size_t points = momenta.size() / stride;
  const std::string card = "param_card.dat";
  setpara_(card.data(), card.size());
  const auto mean_me2 = [&] {
    double sum = 0;
    for (std::size_t point = 0; point < points; ++point) {
      double me2 = 0;
      smatrix_(&momenta[point * stride], &me2);
      sum += me2;
    }
    return sum / static_cast<double>(points);
  };
  // In its first calls the routine finds out which helicities vanish.
  const double mean = mean_me2();
  const std::clock_t start = std::clock();
  double seconds = 0;
  std::size_t calls = 0;
  for (; seconds < std::stod(argv[2]); calls += points) {
    mean_me2();
    seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  }
  std::printf("result %.6g %.17g\n", 1e6 * seconds / static_cast<double>(calls), mean);
}
