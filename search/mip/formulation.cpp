#include "search/mip/formulation.hpp"

#include <array>

#include "core/text.hpp"

namespace lotflow::search {

std::span<const FormulationKind* const> formulation_kinds() {
  static constexpr std::array kinds{&flow_formulation, &meyr_formulation, &f1_formulation, &f2_formulation,
                                    &sequence_formulation};
  return kinds;
}

const FormulationKind& find_formulation(const std::string& name) {
  std::vector<std::string> known;
  for (const FormulationKind* kind : formulation_kinds()) {
    if (kind->name == lower_case(name)) return *kind;
    known.emplace_back(kind->name);
  }
  throw InputError(unknown_name("formulation", name, known));
}

}  // namespace lotflow::search
