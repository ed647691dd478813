#pragma once

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <boost/random/seed_seq.hpp>

#include <cstdint>

namespace lotflow {

// A seed and a stream give the same numbers on every platform.
class Random {
 public:
  Random(std::uint64_t seed, std::uint32_t stream) {
    boost::random::seed_seq words{static_cast<std::uint32_t>(seed), static_cast<std::uint32_t>(seed >> 32),
                                  stream};
    engine_.seed(words);
  }

  // In [0, count), for count > 0. Scaling is cheaper than dividing, and its bias is below count / 2^32.
  int below(std::size_t count) {
    return static_cast<int>((engine_() * static_cast<std::uint64_t>(count)) >> 32);
  }
  int between(int least, int most) { return least + below(most - least + 1); }
  double uniform() { return engine_() * 0x1p-32; }  // in [0, 1)
  double uniform(double least, double most) { return least + (most - least) * uniform(); }
  bool chance(double probability) { return uniform() < probability; }
  double exponential() { return boost::random::exponential_distribution<double>()(engine_); }  // mean 1

 private:
  boost::random::mt19937 engine_;
};

}  // namespace lotflow
