// GeographicLib on WGS84, on its one thread: geographiclib COEFFICIENTS DEGREE RADIUS COLUMNS [LONGITUDE LATITUDE]…
// With one column it sums at each point. With more it sums the point's whole parallel through `Circle`.
#include <GeographicLib/CircularEngine.hpp>
#include <GeographicLib/Geocentric.hpp>
#include <GeographicLib/SphericalHarmonic.hpp>
#include <cmath>
#include <cstdlib>

#include "coefficients.hpp"

using namespace GeographicLib;

int main(int count, char **words) {
  const int degree = std::atoi(words[2]), columns = std::atoi(words[4]);
  const Coefficients model(words[1], degree);
  std::vector<double> c, s, row(columns), samples;
  for (int m = 0; m <= degree; m++) {
    for (int n = m; n <= degree; n++) {
      c.push_back(model.c(n, m));
      if (m > 0) s.push_back(model.s(n, m));
    }
  }

  const double start = seconds();
  const SphericalHarmonic sum(c, s, degree, std::atof(words[3]));
  for (int word = 5; word + 1 < count; word += 2) {
    const double longitude = std::atof(words[word]);
    double x, y, z;
    Geocentric::WGS84().Forward(std::atof(words[word + 1]), longitude, 0, x, y, z);
    if (columns == 1) {
      row[0] = sum(x, y, z);
    } else {
      const CircularEngine circle = sum.Circle(std::hypot(x, y), z, false);
      for (int column = 0; column < columns; column++) row[column] = circle(longitude + 360.0 * column / columns);
    }
    samples.push_back(row[0]);
  }
  report(seconds() - start, samples);
}
