// A global grid by libsharp, on all cores: sharp COEFFICIENTS DEGREE ROWS COLUMNS [INDEX…]
// Indices count west to east from longitude 0, and rows from the south. Converting the coefficients is not timed.
#include <cmath>
#include <complex>
#include <cstdlib>
#include <libsharp/sharp.h>
#include <libsharp/sharp_almhelpers.h>
#include <libsharp/sharp_geomhelpers.h>

#include "coefficients.hpp"

int main(int count, char **words) {
  const int degree = std::atoi(words[2]), rows = std::atoi(words[3]), columns = std::atoi(words[4]);
  const Coefficients model(words[1], degree);
  // libsharp's harmonics are complex and orthonormal, with the Condon–Shortley phase.
  std::vector<std::complex<double>> alm;
  for (int m = 0; m <= degree; m++) {
    const double scale = (m % 2 ? -1 : 1) * std::sqrt((m ? 2 : 4) * M_PI);
    for (int n = m; n <= degree; n++) alm.emplace_back(scale * model.c(n, m), -scale * model.s(n, m));
  }

  const double start = seconds();
  sharp_alm_info *layout;
  sharp_geom_info *geometry;
  sharp_make_triangular_alm_info(degree, degree, 1, &layout);
  sharp_make_cc_geom_info(rows, columns, 0, 1, columns, &geometry);
  double *map = static_cast<double *>(std::malloc(sizeof(double) * rows * columns));
  void *input = alm.data();
  sharp_execute(SHARP_ALM2MAP, 0, &input, &map, geometry, layout, SHARP_DP, nullptr, nullptr);
  const double time = seconds() - start;

  std::vector<double> samples;
  for (int word = 5; word < count; word++) {
    const long index = std::atol(words[word]);
    samples.push_back(map[(rows - 1 - index / columns) * columns + index % columns]);
  }
  report(time, samples);
}
