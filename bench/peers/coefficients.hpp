// What the compiled peers share: the benchmark's coefficient file, and a clock.
#include <chrono>
#include <cstdio>
#include <fstream>
#include <vector>

// All C, then all S, as doubles by degree and then order.
struct Coefficients {
  std::vector<double> values;
  size_t count;

  Coefficients(const char *path, int maxDegree) : count(size_t(maxDegree + 1) * (maxDegree + 2) / 2) {
    values.resize(2 * count);
    std::ifstream(path, std::ios::binary).read(reinterpret_cast<char *>(values.data()), 16 * count);
  }
  double c(int n, int m) const { return values[size_t(n) * (n + 1) / 2 + m]; }
  double s(int n, int m) const { return values[count + size_t(n) * (n + 1) / 2 + m]; }
};

inline double seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// One line of JSON, as bench/measurement.ts describes it.
inline void report(double time, const std::vector<double> &samples) {
  std::printf("{\"seconds\":%.6f,\"samples\":[", time);
  for (size_t i = 0; i < samples.size(); i++) std::printf("%s%.17g", i ? "," : "", samples[i]);
  std::printf("]}\n");
}
